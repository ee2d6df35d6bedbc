/*
 * A graph whose nodes and edges carry named attributes, as in GML, GraphML, SNDlib and edge lists.
 * It is collected whole, since names and the cost attribute depend on all of it.
 */
#ifndef CR_FORMATS_NETWORK_TOPOLOGY_H
#define CR_FORMATS_NETWORK_TOPOLOGY_H

#include "formats/network/reading.h"

/* The attributes of a node that matter. An edge's fields are its candidates for the cost. */
enum { CR_LABEL, CR_NAME, CR_LONGITUDE, CR_LATITUDE, CR_X, CR_Y, CR_FIELDS };
#define CR_NO_FIELD ((size_t)CR_FIELDS)

/* A node or an edge. Text must last as long as the scratch arena; `at` is NULL if it is absent. */
typedef struct {
    size_t line;
    cr_text id;       /* of a node */
    cr_text from, to; /* of an edge */
    cr_text fields[CR_FIELDS];
} cr_element;

/* An attribute that may become the cost. */
typedef struct {
    CR_VECTOR(cr_text) values; /* by edge, up to the first that lacks it */
    size_t present;            /* how many edges have it */
    size_t lacking_line;
} cr_candidate;

/* Starts as {.reading = reading}. Everything lives in the scratch arena. */
typedef struct {
    cr_reading *reading;
    char separator; /* of a table, whose numbers may have decimal commas; otherwise 0 */
    bool implied;   /* there are no nodes: the ends of edges are the vertices' names */
    bool directed;

    cr_roll ids;
    CR_VECTOR(cr_element) nodes;
    CR_VECTOR(cr_edge) edges; /* between ids */
    CR_VECTOR(size_t) edge_lines;
    cr_candidate candidates[CR_FIELDS];
    cr_names attributes; /* all that edges have, for messages */
} cr_topology;

/* The field that an attribute fills, or CR_NO_FIELD. */
size_t cr_node_field(cr_text attribute);
cr_status cr_edge_field(cr_topology *topology, cr_text attribute, size_t *field);

/* Messages of these three give the place. */
cr_status cr_topology_node(cr_topology *topology, const cr_element *node);
cr_status cr_topology_edge(cr_topology *topology, const cr_element *edge);

/* Names the vertices, chooses the cost, and fills the builder. */
cr_status cr_topology_build(cr_topology *topology);

/* The part of that which adds the nodes. `vertex_of` gets each id's vertex. */
cr_status cr_topology_add_vertices(cr_topology *topology, cr_id *vertex_of);

#endif
