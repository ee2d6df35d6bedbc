#include "model/memory.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include <gmp.h>

enum { FIRST_CHUNK = 128, LARGEST_CHUNK = 1 << 18, LEAST_HUGE = 1 << 22 };

struct cr_allocation {
    _Alignas(max_align_t) struct cr_allocation *previous;
    struct cr_allocation *next;
};

struct cr_chunk {
    _Alignas(max_align_t) struct cr_chunk *next;
    size_t size, used;
};

static bool total_size(size_t count, size_t size, size_t *bytes)
{
    return !__builtin_mul_overflow(count, size, bytes) &&
           !__builtin_add_overflow(*bytes, sizeof(struct cr_allocation), bytes) &&
           *bytes <= PTRDIFF_MAX;
}

/*
 * First touches of fresh pages can cost as much as the work done on them, and huge pages need far
 * fewer. The advice covers the allocator's whole mapping, so that realloc can still move it.
 */
static void *advise(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (memory && bytes >= LEAST_HUGE) {
        size_t before = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)memory - before, before + bytes + sizeof(size_t), MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return memory;
}

static void *attach(cr_arena *arena, struct cr_allocation *allocation)
{
    if (!allocation)
        return NULL;
    allocation->previous = NULL;
    allocation->next = arena->allocations;
    if (allocation->next)
        allocation->next->previous = allocation;
    arena->allocations = allocation;
    return allocation + 1;
}

static struct cr_allocation *detach(cr_arena *arena, void *memory)
{
    if (!memory)
        return NULL;
    struct cr_allocation *allocation = (struct cr_allocation *)memory - 1;
    if (allocation->previous)
        allocation->previous->next = allocation->next;
    else
        arena->allocations = allocation->next;
    if (allocation->next)
        allocation->next->previous = allocation->previous;
    return allocation;
}

void *cr_alloc(cr_arena *arena, size_t count, size_t size)
{
    size_t bytes;
    return total_size(count, size, &bytes) ? attach(arena, advise(calloc(1, bytes), bytes)) : NULL;
}

void *cr_resize(cr_arena *arena, void *memory, size_t count, size_t size)
{
    size_t bytes;
    if (!total_size(count, size, &bytes))
        return NULL;
    struct cr_allocation *old = detach(arena, memory);
    struct cr_allocation *moved = realloc(old, bytes);
    if (!moved)
        attach(arena, old);
    return attach(arena, advise(moved, bytes));
}

void cr_release(cr_arena *arena, void *memory)
{
    free(detach(arena, memory));
}

void cr_arena_free(cr_arena *arena)
{
    for (struct cr_allocation *at = arena->allocations, *next; at; at = next) {
        next = at->next;
        free(at);
    }
    for (struct cr_chunk *at = arena->chunks, *next; at; at = next) {
        void (*release)(void *, size_t);
        mp_get_memory_functions(NULL, NULL, &release);
        next = at->next;
        release(at, sizeof *at + at->size);
    }
    *arena = (cr_arena){0};
}

void *cr_alloc_big(cr_arena *arena, size_t bytes)
{
    bytes = (bytes + 7) & ~(size_t)7;
    struct cr_chunk *chunk = arena->chunks;
    if (!chunk || chunk->size - chunk->used < bytes) {
        void *(*allocate)(size_t);
        mp_get_memory_functions(&allocate, NULL, NULL);
        size_t size = arena->big_bytes < LARGEST_CHUNK ? arena->big_bytes : LARGEST_CHUNK;
        size += FIRST_CHUNK + bytes;
        chunk = allocate(sizeof *chunk + size);
        *chunk = (struct cr_chunk){.next = arena->chunks, .size = size};
        arena->chunks = chunk;
    }
    void *memory = (char *)(chunk + 1) + chunk->used;
    chunk->used += bytes;
    arena->big_bytes += bytes;
    return memory;
}

char *cr_format(cr_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = gmp_vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : cr_alloc(arena, (size_t)length + 1, 1);
    if (text) {
        va_start(arguments, format);
        gmp_vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}
