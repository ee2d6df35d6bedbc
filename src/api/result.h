/* For the public calls that take a result. */
#ifndef CR_API_RESULT_H
#define CR_API_RESULT_H

#include "api/run.h"
#include "driver/result.h"

#endif
