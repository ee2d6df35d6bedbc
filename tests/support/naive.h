/*
 * A second checker, which follows the certificate's definition word for word and shares no code
 * with certs/. Sets are bit masks, so it takes at most 64 vertices and 12 packets.
 */
#ifndef CR_TESTS_NAIVE_H
#define CR_TESTS_NAIVE_H

#include "model/certificate.h"

/* Whether every group is served. Sets `cost` either way. */
bool naive_routing_valid(const cr_instance *instance, const cr_routing *routing, mpq_ptr cost);

/* Whether the dual is well formed, legal and feasible. If so, `bound` is its value. */
bool naive_dual_valid(const cr_instance *instance, const cr_dual *dual, mpq_ptr bound);

/* The same, whatever the capacities. */
bool naive_moats_valid(const cr_instance *instance, const cr_dual *dual, mpq_ptr bound);

/* What carrying these packets on this edge costs. */
void naive_price(const cr_instance *instance, cr_id edge, uint64_t packets, mpq_ptr value);

/* The load of all blocks with this one's root and packets, if it is their first; otherwise 0. */
void naive_edge_load(const cr_dual *dual, size_t index, cr_edge edge, mpq_ptr load);

/* The vertices of a moat, with its descendants'. */
uint64_t naive_moat(const cr_block *block, cr_id moat);

/* Whether these vertices may have a positive value in this block. */
bool naive_moat_legal(const cr_instance *instance, const cr_block *block, uint64_t vertices);

/*
 * The largest load over capacity, among all edges and packet sets: the dual divided by this is
 * exactly tight. False if something without capacity has a load.
 */
bool naive_congestion(const cr_instance *instance, const cr_dual *dual, mpq_ptr congestion);

#endif
