/* Unpacks gzip, within limits. */
#ifndef CR_FORMATS_GZIP_H
#define CR_FORMATS_GZIP_H

#include "model/memory.h"
#include "model/text.h"

typedef CR_VECTOR(char) cr_bytes;

/* CR_LIMIT if so many packed bytes may not unpack to so many. */
cr_status cr_admit_unpacked(uint64_t packed, uint64_t unpacked, cr_error *error);

/* Appends what all the file's members hold. Messages give the cause, but no place. */
cr_status cr_gunzip(cr_arena *arena, cr_text packed, cr_bytes *bytes, cr_error *error);

#endif
