/* The steps of covroute_audit that turn another solver's rows into a routing and into findings. */
#ifndef CR_DRIVER_AUDIT_H
#define CR_DRIVER_AUDIT_H

#include "driver/result.h"
#include "formats/routes.h"
#include "model/sets.h"

typedef enum {
    CR_LISTED_DEAD_END, /* until it is found to be one of the others */
    CR_LISTED_NEEDED,
    CR_LISTED_CHORD,    /* closes a cycle with cheaper edges of its demand */
    CR_LISTED_ON_CYCLE, /* lies on a chord's cycle, and no group needs it */
    CR_LISTED_AGAIN     /* its demand has this edge already */
} cr_listed_role;

/* A row that names an edge of the graph. */
typedef struct {
    cr_id demand, group, edge;
    cr_listed_role role;
    cr_int cost;
    size_t line;
} cr_listed;

/* Findings go straight into `result`. */
typedef struct {
    cr_arena arena;
    const cr_run *run;
    covroute_result *result;
    const cr_route_file *file;

    CR_VECTOR(cr_listed) listed; /* by demand, and the cheapest first within one */
    cr_lists forests;            /* by demand: positions in `listed` that span its edges */

    cr_sets sets; /* of vertices */
    cr_id_vector usable;
} cr_audit;

/* Looks the rows up, with a fault for each that names no edge, and fills `listed` and `forests`. */
cr_status cr_audit_rows(cr_audit *audit, cr_error *error);

/*
 * Sets `rows` to the demand's forest and, unless that serves its groups, the forests of the demands
 * that contain it. Leaves their components in `sets`. Both last until the next call.
 */
cr_status cr_audit_reach(cr_audit *audit, cr_id demand, cr_ids *rows, cr_error *error);

/* Adds a fault for each terminal that is cut off from most of its group. */
cr_status cr_audit_unserved(cr_audit *audit, cr_error *error);

/* For routes that serve every group: gives each row its role, and warns of those not needed. */
cr_status cr_audit_waste(cr_audit *audit, cr_error *error);

#endif
