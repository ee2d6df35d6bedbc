/* Chooses what to branch on, by pseudo-costs that start from strong branching. */
#ifndef CR_LP_CHOICE_H
#define CR_LP_CHOICE_H

#include "lp/relaxation.h"

/* A layer's use of one edge. */
typedef struct {
    cr_id column, width;
    double use;     /* in the node's solution: strictly between 0 and 1 */
    bool use_first; /* the child in which the edge is used looks the cheaper */
    double score;
} cr_choice;

/* The objective's mean rise for each unit by which a use was moved. */
typedef struct {
    double sum, count;
} cr_pseudo_cost;

typedef struct {
    cr_relaxation *lp;
    cr_pseudo_cost *costs; /* by column, down and then up */
    cr_choice *candidates;
} cr_chooser;

cr_status cr_chooser_init(cr_arena *arena, cr_relaxation *lp, cr_chooser *chooser);

/* Whether lp->value pays for part of an edge. If not, and it violates no row, it is a routing. */
bool cr_has_choice(const cr_relaxation *lp);

/* There must be a choice. */
cr_status cr_choose(cr_chooser *chooser, double cutoff, cr_choice *choice);

void cr_chooser_learn(cr_chooser *chooser, cr_choice choice, bool used, double rise);

#endif
