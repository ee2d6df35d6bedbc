/*
 * Builds an instance piece by piece. Messages give the cause only; a reader puts the file and line
 * before them. Everything passed in is copied. After a failure the builder can only be freed.
 */
#ifndef CR_MODEL_BUILDER_H
#define CR_MODEL_BUILDER_H

#include "model/column.h"
#include "model/instance.h"

/* Starts as {0}. The name tables of `instance` may be searched while building. */
typedef struct {
    cr_instance instance;
    CR_VECTOR(cr_edge) edges;
    CR_VECTOR(cr_position) positions;
    cr_column costs, weights;
    cr_id_vector last_group; /* by vertex: 1 + the last group it was a terminal of */
} cr_builder;

/* Finds the vertex, adding it if it is new. */
cr_status cr_builder_vertex(cr_builder *builder, cr_text name, cr_id *vertex, cr_error *error);

/* Adds vertices "1" to `count`, as ids 0 to count - 1, before any other. */
cr_status cr_builder_numbered_vertices(cr_builder *builder, uint64_t count, cr_error *error);

cr_status cr_builder_position(cr_builder *builder, cr_id vertex, cr_position position);

/* Refuses a negative cost. */
cr_status cr_builder_edge(cr_builder *builder, cr_id from, cr_id to, cr_fraction cost,
                          cr_error *error);

/* Refuses a repeated name and a negative weight. */
cr_status cr_builder_packet(cr_builder *builder, cr_text name, cr_fraction weight, cr_id *packet,
                            cr_error *error);

/* Refuses a repeated name and an empty demand. Drops repeated terminals and packets. */
cr_status cr_builder_group(cr_builder *builder, cr_text name, cr_ids terminals, cr_ids packets,
                           cr_error *error);

/* Moves the finished instance out. The builder is left empty, on failure too. */
cr_status cr_builder_finish(cr_builder *builder, cr_instance *instance, cr_error *error);

void cr_builder_free(cr_builder *builder);

#endif
