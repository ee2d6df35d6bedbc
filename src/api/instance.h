/* The handle behind covroute_instance: the model, and what the reader had to say about the file. */
#ifndef CR_API_INSTANCE_H
#define CR_API_INSTANCE_H

#include "covroute.h"
#include "model/instance.h"

struct covroute_instance {
    cr_instance model;

    /* For covroute_instance_get. Each is NULL, a constant, or a string in model.arena. */
    const char *format, *costs, *notes;
};

/* Moves the model into a new handle, or frees it if memory has run out. */
cr_status cr_instance_wrap(cr_instance *model, covroute_instance **instance);

/* "laminar", "sunflower" or "general". */
const char *cr_demand_kind_name(cr_demand_kind kind);

#endif
