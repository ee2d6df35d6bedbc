/* Arenas: every allocation has an owner, and freeing the owner is a function's one clean-up path.
 */
#ifndef CR_MODEL_MEMORY_H
#define CR_MODEL_MEMORY_H

#include <stddef.h>

#include "model/status.h"

/* Starts as {0}, may be moved by assignment, and serves one thread at a time. */
typedef struct {
    struct cr_allocation *allocations;
    struct cr_chunk *chunks; /* big integers */
    size_t big_bytes;
} cr_arena;

/* Zeroed memory for `count` items; NULL if the size overflows or memory has run out. */
void *cr_alloc(cr_arena *arena, size_t count, size_t size);

/* As realloc: new items are not zeroed, and on failure the old memory stays valid. */
void *cr_resize(cr_arena *arena, void *memory, size_t count, size_t size);

/* Frees one allocation, or NULL, ahead of its arena. */
void cr_release(cr_arena *arena, void *memory);

/* Frees everything and leaves the arena ready for use. */
void cr_arena_free(cr_arena *arena);

/* Memory for a big integer. It comes from GMP's allocator, and so fails the way GMP does. */
void *cr_alloc_big(cr_arena *arena, size_t bytes);

/* A formatted string, with GMP's conversions (%Zd, %Qd); NULL if memory has run out. */
char *cr_format(cr_arena *arena, const char *format, ...);

/* Allocates a zeroed array, or returns CR_NO_MEMORY from the calling function. */
#define CR_NEW(arena, pointer, count)                                                              \
    do {                                                                                           \
        (pointer) = cr_alloc(arena, count, sizeof *(pointer));                                     \
        if (!(pointer))                                                                            \
            return CR_NO_MEMORY;                                                                   \
    } while (0)

/* A growing array. It starts as {0} and always uses the same arena. */
#define CR_VECTOR(type)                                                                            \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                         \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `wanted` items in all, or returns CR_NO_MEMORY from the calling function. */
#define CR_RESERVE(arena, vector, wanted)                                                          \
    do {                                                                                           \
        size_t cr_wanted = (wanted);                                                               \
        if (cr_wanted > (vector).capacity || !(vector).at) {                                       \
            size_t cr_room = 2 * (vector).capacity + 4;                                            \
            cr_room = cr_room < cr_wanted ? cr_wanted : cr_room;                                   \
            void *cr_grown = cr_resize(arena, (vector).at, cr_room, sizeof *(vector).at);          \
            if (!cr_grown)                                                                         \
                return CR_NO_MEMORY;                                                               \
            (vector).at = cr_grown;                                                                \
            (vector).capacity = cr_room;                                                           \
        }                                                                                          \
    } while (0)

/* Appends an item, or returns CR_NO_MEMORY from the calling function. */
#define CR_PUSH(arena, vector, ...)                                                                \
    do {                                                                                           \
        CR_RESERVE(arena, vector, (vector).count + 1);                                             \
        (vector).at[(vector).count] = (__VA_ARGS__);                                               \
        (vector).count++;                                                                          \
    } while (0)

#endif
