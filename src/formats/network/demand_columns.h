/* Works out which column of a table of demands is which; or else asks. */
#ifndef CR_FORMATS_NETWORK_DEMAND_COLUMNS_H
#define CR_FORMATS_NETWORK_DEMAND_COLUMNS_H

#include "formats/network/columns.h"

/*
 * Leaves `table` at its first row of data, and every column with a role. `found` is false if the
 * document is no table of demands. Messages give the place.
 */
cr_status cr_find_demand_columns(cr_reading *reading, cr_table *table, cr_columns *columns,
                                 bool *found);

#endif
