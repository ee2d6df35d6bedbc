/* Makes the handle behind covroute_instance. */
#ifndef CR_API_INSTANCE_H
#define CR_API_INSTANCE_H

#include "driver/run.h"

/* Moves the model into a new handle, or frees it if memory has run out. */
cr_status cr_instance_wrap(cr_instance *model, covroute_instance **instance);

#endif
