/* Character entities, such as &amp;, &#233; and &uuml;, as GML strings use them. */
#ifndef CR_FORMATS_ENTITIES_H
#define CR_FORMATS_ENTITIES_H

#include "model/names.h"

/* Replaces the text, which is valid UTF-8. An & that starts no known entity stays as it is. */
cr_status cr_expand_entities(cr_arena *arena, cr_text *text);

#endif
