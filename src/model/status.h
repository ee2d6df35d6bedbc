/* The one way to fail: a status, and a message for the user. */
#ifndef CR_MODEL_STATUS_H
#define CR_MODEL_STATUS_H

typedef enum {
    CR_OK,
    CR_REJECTED,   /* a well-formed certificate or routing is false */
    CR_BAD_INPUT,  /* an argument or a file cannot be used */
    CR_IO,         /* a file cannot be read or written */
    CR_INFEASIBLE, /* a group's terminals are disconnected */
    CR_LIMIT,      /* a stated limit on size is exceeded */
    CR_STOPPED,    /* time ran out, or the caller cancelled, before there was a result */
    CR_NO_MEMORY,  /* the only status that comes without a message */
    CR_INTERNAL    /* GLPK failed, or a solver's own result was rejected */
} cr_status;

typedef struct {
    char message[1024];
} cr_error;

#define CR_PRINTF(string, first) __attribute__((format(printf, string, first)))

/* Returns early on failure. Functions that use it keep what they allocate in a caller's arena. */
#define CR_TRY(call)                                                                               \
    do {                                                                                           \
        cr_status cr_tried = (call);                                                               \
        if (cr_tried != CR_OK)                                                                     \
            return cr_tried;                                                                       \
    } while (0)

/* Sets the message and yields the status: `return CR_FAIL(error, CR_LIMIT, "...", ...)`. */
#define CR_FAIL(error, status, ...) (cr_error_set(error, __VA_ARGS__), (status))

/* A message that is too long ends in "...". */
void cr_error_set(cr_error *error, const char *format, ...) CR_PRINTF(2, 3);

/* As cr_error_set, with GMP's conversions (%Zd, %Qd). */
void cr_error_set_gmp(cr_error *error, const char *format, ...);

/* Puts text, such as "net.cov:14: ", before the message. */
void cr_error_prefix(cr_error *error, const char *format, ...) CR_PRINTF(2, 3);

#endif
