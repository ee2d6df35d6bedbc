/*
 * Verifies a covroute certificate of version 1 or 2: that a routing is valid, what it costs, and
 * that no routing costs less than a bound. It needs only a C compiler and GMP:
 *
 *     cc -O2 verify.c -lgmp -o verify && ./verify INSTANCE.cov CERT
 *
 * It exits 0 if every rule holds, 1 if one is broken, 2 if a file cannot be read or parsed, and 5
 * at its limit on work or memory. covroute's doc/certificate.md states the rules and proves them
 * sound. A function rule_NAME checks the rule of that name. The mathematics starts in part 4.
 */
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <gmp.h>

/* ---- 1. Tools: refusals, memory, lists, exact numbers, sets and partitions ---- */

#define CHECK(holds, ...) ((holds) ? (void)0 : refuse(__VA_ARGS__))
#define RULE(holds, ...) CHECK(holds, 1, "rule " __VA_ARGS__)
#define SYNTAX(holds, ...) CHECK(holds, 2, __VA_ARGS__)
#define LIMIT(holds, what) CHECK(holds, 5, "too much " what "; give a third argument, such as 10")
#define SPEND(work) LIMIT((work_left -= (long long)(work)) >= 0, "work")
#define EACH(i, count) for (int i = 0; SPEND(2), i < (count); i++) /* NOLINT */
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define NEW(type, count) ((type *)allocate(sizeof(type) * (size_t)(count)))
#define MAKE(type, ...) ((type *)memcpy(NEW(type, 1), &(type){__VA_ARGS__}, sizeof(type)))
/* clang-format off */
#define LIST(type) struct { type *at; int count, room; }
/* clang-format on */
#define BYTES(l, n) (sizeof *(l).at * (size_t)(n))
#define GROW(l) ((l).at = resize((l).at, BYTES(l, (l).count), BYTES(l, (l).room += (l).room + 4)))
#define PUSH(l, item) ((l).count < (l).room ? 0 : GROW(l), (l).at[(l).count] = (item), (l).count++)

typedef LIST(int) int_list;
typedef LIST(struct line *) line_list;
typedef struct line {
    const char *file;
    int row;
    LIST(const char *) words;
    line_list parts; /* the blocks of a step, or the lines of a block */
} line;

static line here;                   /* the line at hand, which a refusal names */
static long long effort, work_left; /* a unit of work takes a few nanoseconds */

/* All memory, GMP's too, comes from one stack. Setting `used` back frees what was made since. */
static char *memory;
static size_t used, memory_size;

static _Noreturn void refuse(int code, const char *format, ...)
{
    char message[400];
    va_list arguments;
    mp_set_memory_functions(NULL, NULL, NULL);
    va_start(arguments, format);
    gmp_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *c = message; *c; c++)
        *c = (unsigned char)*c < ' ' ? '?' : *c;
    fprintf(stderr, "%s%s%.0d: %s\n", here.file, here.row ? ":" : "", here.row, message);
    exit(code);
}

/* Gives zeroed memory. No piece reaches 2^30 bytes, so every count and index fits in an int. */
static void *allocate(size_t size)
{
    LIMIT(memory && size < 1 << 30 && size + 8 <= memory_size - used, "memory");
    SPEND(4 + size / 4);
    void *piece = memset(memory + used, 0, size);
    used += size / 8 * 8 + 8;
    return piece;
}

static void *resize(void *old, size_t old_size, size_t size)
{
    return memcpy(allocate(size), old ? old : "", old_size < size ? old_size : size);
}

static void free_later(void *piece, size_t size)
{
    (void)piece, (void)size;
}

/* A `number` is a rational that never changes. An mpq_t is a running total, and starts at 0. */
typedef mpq_srcptr number;
static number ZERO;

static mpq_t *new_totals(int count)
{
    mpq_t *totals = NEW(mpq_t, count);
    EACH (i, count)
        mpq_init(totals[i]);
    return totals;
}

#define LIMBS(a) ((long long)(mpz_size(mpq_numref(a)) + mpz_size(mpq_denref(a))))
#define SPEND_ON(a, b) SPEND((LIMBS(a) + LIMBS(b)) * (LIMBS(a) + LIMBS(b) + 5))

static number apply(void (*operation)(mpq_ptr, number, number), mpq_ptr result, number a, number b)
{
    SPEND_ON(a, b);
    operation(result, a, b);
    return result;
}

#define add(a, b) apply(mpq_add, *new_totals(1), a, b)
#define subtract(a, b) apply(mpq_sub, *new_totals(1), a, b)
#define multiply(a, b) apply(mpq_mul, *new_totals(1), a, b)
#define divide(a, b) apply(mpq_div, *new_totals(1), a, b)
#define increase(total, a) apply(mpq_add, total, total, a)
#define increase_by_difference(total, a, b) apply(mpq_sub, total, increase(total, a), b)
#define less(a, b) (SPEND_ON(a, b), mpq_cmp(a, b) < 0)
#define OR_ZERO(a) ((a) ? (a) : ZERO)
#define smaller(a, b) (less(a, b) ? (a) : (b))
#define larger(a, b) (less(a, b) ? (b) : (a))

/* A `set` of indices is the bits of an integer. */
typedef mpz_srcptr set;
#define EMPTY mpq_numref(ZERO)
#define new_set() mpq_numref(*new_totals(1))
#define has(s, i) mpz_tstbit(s, (mp_bitcnt_t)(i))
#define same(a, b) (SPEND(5 + mpz_size(a)), mpz_cmp(a, b) == 0)
#define is_subset(a, b) (mpz_cmp(unite(a, b), b) == 0)

static set unite(set a, set b)
{
    mpz_ptr both = new_set();
    mpz_ior(both, a, b);
    return both;
}

/* In a partition, a vertex holds 1 + another vertex of its part, or 0 if it is the part's top. */
static int top_of(int *parts, int v)
{
    for (; SPEND(2), parts[v]; v = parts[v] - 1)
        parts[v] = parts[parts[v] - 1] ? parts[parts[v] - 1] : parts[v];
    return v;
}

#define together(parts, u, v) (top_of(parts, u) == top_of(parts, v))
#define join(p, u, v) (void)(together(p, u, v) || ((p)[top_of(p, v)] = top_of(p, u) + 1))

/* ---- 2. Text: characters, words, lines and numbers ---- */

#define CONVERT "; run `covroute convert`"
#define WORD(i) (here.words.at[i])
#define is(l, keyword) (strcasecmp((l)->words.at[0], keyword) == 0)
#define second_is(keyword) (here.words.count > 1 && strcasecmp(WORD(1), keyword) == 0)
#define skip_sign(s) ((s) + (*(s) == '-' || *(s) == '+'))
#define skip_digits(s) ((s) + strspn(s, "0123456789"))
#define is_digits(s) (*(s) && !*skip_digits(s))
#define to_long(s) strtol(s, NULL, 10) /* which stops at the largest long, and does not wrap */
static const char COLON[] = ":";       /* one that is not in quotes, known by its address */

/* Refuses a character that is not UTF-8, or that covroute may read as something else. */
static void check_characters(const char *s, const char *end)
{
    static const int least[] = {0, 0, 0x80, 0x800, 0x10000};
    static const int refused[13][2] = {
        {0x00, 0x08},     {0x0A, 0x1F},     {0x80, 0xA0},        {0xAD, 0xAD},     {0x300, 0x331},
        {0x2000, 0x200B}, {0x200E, 0x200F}, {0x2028, 0x2029},    {0x202F, 0x202F}, {0x2060, 0x2060},
        {0xD800, 0xDFFF}, {0xFEFF, 0xFEFF}, {0x110000, 0x3FFFFF}};
    while (s < end) {
        int c = (unsigned char)*s++, seen = 1, size = 1 + (c >= 0xC0) + (c >= 0xE0) + (c >= 0xF0);
        for (c &= size > 1 ? 0xFF >> size : 0xFF; seen < size && (*s & 0xC0) == 0x80; seen++)
            c = c << 6 | (*s++ & 0x3F);
        SYNTAX(seen == size && c >= least[size] && (size > 1 || c < 0x80), "not UTF-8" CONVERT);
        for (int i = 0; i < 13 && c >= refused[i][0]; i++)
            SYNTAX(c > refused[i][1], "the character U+%04X is not read here" CONVERT, c);
    }
}

/* Reads what follows the backslash at *text, and leaves *text on the escape's last character. */
static char read_escape(const char **text)
{
    const char *letters = "\"\\nrt", *s = ++*text;
    if (*s && strchr(letters, *s))
        return "\"\\\n\r\t"[strchr(letters, *s) - letters];
    const char *hex = strncat((char[3]){0}, *s == 'x' ? s + 1 : "", 2);
    long byte = strspn(hex, "0123456789abcdefABCDEF") == 2 ? strtol(hex, NULL, 16) : 0;
    SYNTAX(byte != 0, "an escape is \\\", \\\\, \\n, \\r, \\t or \\xHH, but not \\x00");
    *text += 2;
    return (char)byte;
}

static const char *read_word(const char **text)
{
    LIST(char) word = {0};
    bool quoted = **text == '"';
    if (**text == ':')
        return ++*text, COLON;
    SYNTAX(strncmp(*text, "\xE2\x80\x9C", 3) != 0, "a curly quote starts a word" CONVERT);
    for (*text += quoted; !strchr(quoted ? "\"" : "\" \t#:", **text); ++*text)
        PUSH(word, quoted && **text == '\\' ? read_escape(text) : **text);
    SYNTAX(!quoted || **text == '"', "a quote is not closed on its line" CONVERT);
    *text += quoted;
    SYNTAX(strchr(" \t#:", **text), "a quote touches other text");
    PUSH(word, '\0');
    return word.at;
}

/* Gives the lines that hold a word. A line ends in LF or CR LF. */
static line_list read_lines(const char *path)
{
    line_list lines = {0};
    here = (line){.file = path};
    FILE *file = fopen(path, "rb");
    for (int c = 0; file && c != EOF;) {
        LIST(char) text = {0};
        here = (line){.file = path, .row = here.row + 1};
        for (; (c = getc(file)) != EOF && c != '\n'; work_left += 1000 * effort)
            PUSH(text, (char)c);
        text.count -= text.count > 0 && text.at[text.count - 1] == '\r';
        PUSH(text, '\0');
        const char *s = text.at + (strncmp(text.at, "\xEF\xBB\xBF", 3) ? 0 : 3); /* after a BOM */
        check_characters(s, text.at + text.count - 1);
        while (*(s += strspn(s, " \t")) && *s != '#')
            PUSH(here.words, read_word(&s));
        if (here.words.count > 0)
            PUSH(lines, MAKE(line, path, here.row, here.words, {0}));
    }
    SYNTAX(lines.count > 0 && !ferror(file) && !fclose(file), "it is empty or cannot be read");
    return lines;
}

static mpq_ptr to_integer(const char *digits)
{
    mpq_ptr integer = *new_totals(1);
    SPEND(50 + 1ULL * strlen(digits) * strlen(digits) / 256);
    mpz_set_str(mpq_numref(integer), digits, 10);
    return integer;
}

/* Reads 12, -0.5, 1e3 or 7/2, exactly. */
static number to_number(const char *word)
{
    const char *start = skip_sign(word), *mark = skip_digits(start);
    const char *decimals = mark + (*mark == '.'), *end = skip_digits(decimals);
    bool fraction = *mark == '/' && is_digits(mark + 1);
    bool scaled = (*end == 'e' || *end == 'E') && is_digits(skip_sign(end + 1));
    char *digits = strncat(NEW(char, end - start + 1), start, (size_t)(mark - start));
    strncat(digits, decimals, (size_t)(end - decimals));
    SYNTAX(*digits && (fraction || scaled || !*end), "\"%s\" is not a number", word);
    long exponent = scaled ? to_long(end + 1) : 0;
    CHECK(exponent >= -1000 && exponent <= 1000, 5, "an exponent is past the limit of 1000");
    exponent -= end - decimals;
    mpq_ptr value = to_integer(digits), factor = to_integer(fraction ? mark + 1 : "1");
    SYNTAX(mpq_sgn(factor) != 0, "\"%s\" divides by zero", word);
    if (!fraction)
        mpz_ui_pow_ui(mpq_numref(factor), 10, (unsigned long)labs(exponent));
    apply(fraction || exponent < 0 ? mpq_div : mpq_mul, value, value, factor);
    return *word == '-' ? subtract(ZERO, value) : value;
}

/* Whether the line has this keyword. If so, a word of each `kind` must follow, and then any number
 * of rounds of the `repeated` kinds. The kinds are any Word, a Number, an Integer, Digits, and
 * - or *, which stand for digits or that sign itself. */
static bool has_form(const char *keyword, const char *kind, const char *repeated)
{
    if (!is(&here, keyword))
        return false;
    for (int i = 1; i < here.words.count; i++, kind++) {
        const char *word = WORD(i);
        kind = *kind ? kind : repeated;
        bool sign = strchr("-*", *kind) && word[0] == *kind && !word[1];
        bool digits = sign || is_digits(word + (*kind == 'I' && *word == '-'));
        bool fits = *kind == 'W' || (*kind == 'N' ? to_number(word) != NULL : digits);
        SYNTAX(*kind && word != COLON && fits, "unexpected \"%s\"", word);
    }
    SYNTAX(!*kind, "a word is missing from this `%s` line", keyword);
    return true;
}

/* ---- 3. The two files ---- */

/* Names are numbered from 0 as they first appear. Each has a node in a tree of letters. */
typedef struct names {
    struct names *longer, *other; /* with one more letter; with another last letter */
    char letter;
    int number; /* plus 1, or 0 if no name ends here */
} names;

typedef struct {
    int_list arcs;         /* that leave it */
    const line *listed_by; /* the last block of moats, or potential, that listed it */
    int moat;
    number height, position[2];
} vertex;

typedef struct {
    const line *line;
    int end[2];
    number cost;
    set carried, paid;
} edge;

typedef struct {
    const line *line;
    set demand;
    int_list terminals, route;
} group;

/* What was read. Edges count from 0. Each is two arcs, and the reverse of the arc a is a ^ 1. */
static struct {
    names vertex_names, packet_names, group_names;
    LIST(vertex) vertices;
    LIST(edge) edges;
    LIST(number) weights;
    LIST(group) groups;
    line *first, *cost_line, *bound_line; /* In version 1, the first line is the only step. */
    line_list routes, steps;
    number bound, granularity;
} in;

#define VERTEX(v) (in.vertices.at[v])
#define EDGE(e) (in.edges.at[e])
#define GROUP(g) (in.groups.at[g])
#define ARCS (2 * in.edges.count)
#define ARC(e, side) (2 * (e) + (side))
#define TAIL(arc) (EDGE((arc) / 2).end[(arc) % 2])
#define HEAD(arc) TAIL((arc) ^ 1)
#define to_vertex(name) rule_names(&in.vertex_names, "vertex", name)

static names *find(names *node, const char *name)
{
    for (; *name; name++) {
        names **next = &node->longer;
        while (SPEND(5), *next && (*next)->letter != *name)
            next = &(*next)->other;
        node = *next = *next ? *next : MAKE(names, .letter = *name);
    }
    return node;
}

/* If the name s is new to the tree t, appends an item of that name to the list l. */
#define DECLARE(t, s, l, item) (find(t, s)->number ? 0 : (find(t, s)->number = PUSH(l, item) + 1))

/* Gives a name's number. In the instance, an unknown name is a fault of syntax. */
static int rule_names(names *tree, const char *what, const char *name)
{
    int found = find(tree, name)->number;
    CHECK(found, in.first ? 1 : 2, "rule names: no %s \"%s\"", what, name);
    return found - 1;
}

/* Reads the number of an edge or the rank of a leader, and gives it counted from 0. */
static int to_index(const char *digits, int count, const char *what)
{
    RULE(to_long(digits) >= 1 && to_long(digits) <= count, "names: no %s %s", what, digits);
    return (int)to_long(digits) - 1;
}

/* The packets that the line names, from this word on. */
static set to_packets(int from)
{
    mpz_ptr packets = new_set();
    for (int i = from; i < here.words.count; i++)
        mpz_setbit(packets, (mp_bitcnt_t)rule_names(&in.packet_names, "packet", WORD(i)));
    return packets;
}

static void read_instance(line_list lines)
{
    EACH (i, lines.count) {
        here = *lines.at[i];
        int words = here.words.count;
        if (has_form("node", words > 2 ? "WNN" : "W", "")) {
            DECLARE(&in.vertex_names, WORD(1), in.vertices, (vertex){0});
            EACH (axis, words - 2) {
                number *x = &VERTEX(to_vertex(WORD(1))).position[axis], old = *x;
                *x = to_number(WORD(2 + axis));
                SYNTAX(!old || mpq_equal(old, *x), "the vertex has another position already");
            }
        } else if (has_form("edge", words > 3 ? "WWN" : "WW", "")) {
            edge e = {lines.at[i], {0}, to_number(words > 3 ? WORD(3) : "1"), EMPTY, EMPTY};
            SYNTAX(mpq_sgn(e.cost) >= 0, "the cost is negative");
            EACH (side, 2) {
                DECLARE(&in.vertex_names, WORD(1 + side), in.vertices, (vertex){0});
                e.end[side] = to_vertex(WORD(1 + side));
                PUSH(VERTEX(e.end[side]).arcs, ARC(in.edges.count, side));
            }
            PUSH(in.edges, e);
        } else if (has_form("packet", "WN", "")) {
            SYNTAX(!find(&in.packet_names, WORD(1))->number, "the packet is declared twice");
            DECLARE(&in.packet_names, WORD(1), in.weights, to_number(WORD(2)));
            SYNTAX(mpq_sgn(to_number(WORD(2))) >= 0, "the weight is negative");
        } else {
            SYNTAX(is(&here, "group") && words > 1 && WORD(1) != COLON, "this is not .cov" CONVERT);
            SYNTAX(!find(&in.group_names, WORD(1))->number, "the group is declared twice");
            DECLARE(&in.group_names, WORD(1), in.groups, (group){.line = lines.at[i]});
        }
    }
    bool weighted = in.weights.count > 0;
    EACH (g, in.groups.count) {
        int colon = 2;
        for (here = *GROUP(g).line; colon < here.words.count && WORD(colon) != COLON; colon++)
            PUSH(GROUP(g).terminals, to_vertex(WORD(colon)));
        SYNTAX(colon + 1 < here.words.count, "a group needs a colon and a packet");
        for (int i = colon + 1; i < here.words.count; i++) {
            SYNTAX(WORD(i) != COLON, "a group has only one colon");
            if (!weighted)
                DECLARE(&in.packet_names, WORD(i), in.weights, to_integer("1"));
        }
        GROUP(g).demand = to_packets(colon + 1);
    }
}

/* Checks all syntax before any rule. Puts each line under its block, and that under its step. */
static void read_certificate(line_list lines)
{
    here = *(in.first = lines.at[0]);
    SYNTAX(has_form("covroute-certificate", "W", ""), "this is not a certificate");
    bool v2 = strcmp(WORD(1), "2") == 0;
    SYNTAX(v2 || strcmp(WORD(1), "1") == 0, "version \"%s\" is unknown", WORD(1));
    line *step = v2 ? NULL : in.first, *block = NULL;
    for (int i = 1; i < lines.count - 1; i++) {
        here = *lines.at[i];
        if (has_form("cost", "N", "") || has_form("bound", "N", "")) {
            line **claim = is(&here, "cost") ? &in.cost_line : &in.bound_line;
            SYNTAX(!*claim, "`%s` is given twice", WORD(0));
            *claim = lines.at[i];
        } else if (has_form("route", "W", "D")) {
            PUSH(in.routes, lines.at[i]);
        } else if (v2 && (has_form("leaf", "", "") || has_form("prune", "", "") ||
                          (second_is("edge") && has_form("split", "WD", "W")) ||
                          (second_is("tie") && has_form("split", "WWW", "W")))) {
            PUSH(in.steps, lines.at[i]);
            step = is(&here, "split") ? NULL : lines.at[i];
            block = NULL;
        } else if (has_form("family", "", "W") || has_form("rooted", "W", "W") ||
                   (v2 && has_form("forest", "N", "W"))) {
            SYNTAX(step, "a block must come after a `leaf` or `prune` line");
            PUSH(step->parts, block = lines.at[i]);
        } else {
            bool moat = has_form("moat", "DN-", "W");
            bool known = moat || has_form("leader", "WI", "") || has_form("potential", "*DW", "WI");
            SYNTAX(known && block && moat != is(block, "forest"), "this line cannot stand here");
            PUSH(block->parts, lines.at[i]);
            SYNTAX(!moat || to_long(WORD(1)) == block->parts.count, "the id is out of sequence");
        }
    }
    here = *lines.at[lines.count - 1];
    SYNTAX(has_form("end", "", ""), "the last line is not `end`: is the file cut short?");
    SYNTAX(in.cost_line && in.bound_line, "the `cost` or `bound` line is missing");
    in.bound = to_number(in.bound_line->words.at[1]);
}

/* ---- 4. The routing, and the granularity of every routing's cost ---- */

static number cost_of_carrying(int e, set packets)
{
    mpq_ptr weight = *new_totals(1);
    EACH (p, in.weights.count)
        if (has(packets, p))
            increase(weight, in.weights.at[p]);
    return multiply(EDGE(e).cost, weight);
}

static number rule_cost(void)
{
    mpq_ptr cost = *new_totals(1);
    EACH (i, in.routes.count) {
        here = *in.routes.at[i];
        group *g = &GROUP(rule_names(&in.group_names, "group", WORD(1)));
        for (int j = 2; j < here.words.count; j++) {
            int e = to_index(WORD(j), in.edges.count, "edge");
            PUSH(g->route, e);
            EDGE(e).carried = unite(EDGE(e).carried, g->demand);
        }
    }
    EACH (e, in.edges.count)
        increase(cost, cost_of_carrying(e, EDGE(e).carried));
    here = *in.cost_line;
    RULE(mpq_equal(cost, to_number(WORD(1))), "cost: the routes cost %Qd", cost);
    return cost;
}

/* A group with the same demand as the one before it may use the same edges. */
static void rule_served(void)
{
    size_t mark = used;
    int *parts = NULL;
    EACH (g, in.groups.count) {
        if (g == 0 || !same(GROUP(g).demand, GROUP(g - 1).demand)) {
            used = mark;
            parts = NEW(int, in.vertices.count);
            for (const group *h = in.groups.at; h < in.groups.at + in.groups.count; h++)
                if (is_subset(GROUP(g).demand, h->demand))
                    EACH (i, h->route.count)
                        join(parts, EDGE(h->route.at[i]).end[0], EDGE(h->route.at[i]).end[1]);
        }
        here = *GROUP(g).line;
        EACH (i, GROUP(g).terminals.count)
            RULE(together(parts, GROUP(g).terminals.at[0], GROUP(g).terminals.at[i]),
                 "served: the routes do not connect \"%s\" to \"%s\"", WORD(2), WORD(2 + i));
    }
}

/* The largest fraction of which both are whole multiples. */
static void common_divisor(mpq_ptr result, number a, number b)
{
    mpz_gcd(mpq_numref(result), mpq_numref(a), mpq_numref(b));
    mpz_lcm(mpq_denref(result), mpq_denref(a), mpq_denref(b));
}

static number find_granularity(void)
{
    mpq_t *divisor = new_totals(2), *class_weight = new_totals(in.weights.count);
    mpz_ptr *wanted_by = NEW(mpz_ptr, in.weights.count);
    EACH (p, in.weights.count) {
        int first = 0; /* of the packets that are wanted by the same groups as p */
        wanted_by[p] = new_set();
        EACH (g, in.groups.count)
            if (has(GROUP(g).demand, p))
                mpz_setbit(wanted_by[p], (mp_bitcnt_t)g);
        while (!same(wanted_by[first], wanted_by[p]))
            first++;
        increase(class_weight[first], same(wanted_by[p], EMPTY) ? ZERO : in.weights.at[p]);
    }
    EACH (p, in.weights.count)
        apply(common_divisor, divisor[0], divisor[0], class_weight[p]);
    EACH (e, in.edges.count)
        apply(common_divisor, divisor[1], divisor[1], EDGE(e).cost);
    return multiply(divisor[0], divisor[1]);
}

/* Whether the value is at least the goal, once rounded up to a multiple of the granularity. */
static bool reaches(number value, number goal)
{
    if (mpq_sgn(in.granularity) != 0) {
        number exact = divide(value, in.granularity);
        mpq_ptr whole = *new_totals(1);
        mpz_cdiv_q(mpq_numref(whole), mpq_numref(exact), mpq_denref(exact));
        value = multiply(whole, in.granularity);
    }
    return !less(value, goal);
}

/* ---- 5. Assumptions, and the loads of blocks ---- */

/* One thing that a step may assume. Those from the steps further up follow from `above`. */
typedef struct fact {
    const struct fact *above;
    enum { CARRIES, CARRIES_NOT, TIED, APART, RULED_OUT } kind;
    set packets;
    int u, v;        /* two vertices, or an edge and nothing */
    bool *ruled_out; /* by edge */
} fact;

/* What a step knows of one packet set Q, and the load of Q on each edge, or NULL for none. */
typedef struct {
    set packets;
    int *group_ties, *ties; /* partitions: by Q's groups alone, and by splits too */
    int_list sinks, apart;  /* the terminals of Q's groups; pairs of vertices */
    bool *closed;
    number *load;
} view;

enum { FAMILY = -1, FOREST = -2 };
typedef struct {
    const line *line;
    set packets;
    int root; /* a vertex, FAMILY or FOREST */
    view *q;
    int top, *parent; /* of moats, from 0. An extra one, `top`, has no value and holds everything */
    int_list leaders; /* this and the rest are for a forest */
    mpq_t **y;        /* y[t][r] is Y(r, t) over UNIT */
    number *load;     /* by arc */
    bool *ruled_out;
} block;
typedef LIST(block) block_list;

static LIST(view *) views; /* of the step at hand */
static mpq_t *tally;       /* by arc: load that is being summed */

static view *new_view(set packets, const fact *known)
{
    view *q = MAKE(view, packets, NEW(int, in.vertices.count), NEW(int, in.vertices.count),
                   .closed = NEW(bool, in.edges.count), .load = NEW(number, in.edges.count));
    EACH (g, in.groups.count)
        if (is_subset(packets, GROUP(g).demand))
            EACH (i, GROUP(g).terminals.count) {
                join(q->group_ties, GROUP(g).terminals.at[0], GROUP(g).terminals.at[i]);
                join(q->ties, GROUP(g).terminals.at[0], GROUP(g).terminals.at[i]);
                PUSH(q->sinks, GROUP(g).terminals.at[i]);
            }
    for (const fact *f = known; f; f = f->above) {
        if (same(f->packets, packets) && f->kind == TIED)
            join(q->ties, f->u, f->v);
        if (same(f->packets, packets) && f->kind == APART)
            PUSH(q->apart, f->u), PUSH(q->apart, f->v);
        if (f->kind == CARRIES_NOT && is_subset(f->packets, packets))
            q->closed[f->u] = true;
        if (same(f->packets, packets) && f->kind == RULED_OUT)
            EACH (e, in.edges.count)
                q->closed[e] |= f->ruled_out[e];
    }
    return q;
}

static bool apart(const view *q, int u, int v)
{
    EACH (i, q->apart.count)
        if (together(q->ties, u, q->apart.at[i]) && together(q->ties, v, q->apart.at[i ^ 1]))
            return true;
    return false;
}

/* Loads an edge with the sum of the loads on its two arcs, or else with the larger. */
static void load_edge(view *q, int e, number one, number other, bool sum)
{
    if (!q->closed[e] && (mpq_sgn(one) != 0 || mpq_sgn(other) != 0))
        q->load[e] = add(OR_ZERO(q->load[e]), sum ? add(one, other) : larger(one, other));
}

#define MOAT_OF(v) (VERTEX(v).listed_by == b->line ? VERTEX(v).moat : b->top)

/* The smallest moat that holds both vertices. Those from u's up to before it hold u and not v. */
static int meeting(const block *b, int u, int v)
{
    int m = MOAT_OF(u), n = MOAT_OF(v);
    for (; m != n && MAX(m, n) != b->top; SPEND(3))
        m < n ? (m = b->parent[m]) : (n = b->parent[n]);
    return MAX(m, n);
}

/* A moat separates one of Q's groups exactly if it separates two vertices that those groups tie,
 * and so if it separates a sink from the top of its part. */
static void rule_cut(const block *b)
{
    int *until = NEW(int, b->top + 1); /* the moats from m up to before until[m] are cuts */
    EACH (i, b->q->sinks.count) {
        int u = b->q->sinks.at[i], v = b->root == FAMILY ? top_of(b->q->group_ties, u) : b->root;
        int both = together(b->q->group_ties, u, v) ? meeting(b, u, v) : 0;
        until[MOAT_OF(u)] = MAX(until[MOAT_OF(u)], both);
        until[MOAT_OF(v)] = MAX(until[MOAT_OF(v)], b->root == FAMILY ? both : 0);
    }
    EACH (m, b->top) {
        here = *b->line->parts.at[m];
        RULE(until[m] > m || mpq_sgn(to_number(WORD(2))) == 0, "cut: a routing need not cross it");
        until[b->parent[m]] = MAX(until[b->parent[m]], until[m]);
    }
}

/* Checks a block of moats. Adds each value to the sum, and tallies it on the arcs that enter. */
static void rule_nesting_and_sign(block *b, mpq_ptr sum)
{
    int_list listed = {0};
    b->top = here.parts.count;
    b->parent = NEW(int, b->top);
    mpq_t *around = new_totals(b->top + 1); /* the value of a moat and of all that hold it */
    for (int m = b->top - 1; m >= 0; m--) {
        here = *b->line->parts.at[m];
        number value = to_number(WORD(2));
        RULE(mpq_sgn(value) >= 0, "sign: the value is negative");
        b->parent[m] = *WORD(3) == '-' ? b->top : to_index(WORD(3), b->top, "parent");
        RULE(b->parent[m] > m, "nesting: the parent is not a later moat");
        for (int i = 4; i < here.words.count; i++) {
            int v = to_vertex(WORD(i));
            RULE(VERTEX(v).listed_by != b->line, "nesting: \"%s\" is listed twice", WORD(i));
            VERTEX(v) = (vertex){VERTEX(v).arcs, b->line, .moat = m};
            PUSH(listed, v);
        }
        apply(mpq_add, around[m], around[b->parent[m]], value);
        increase(sum, value);
    }
    rule_cut(b);
    EACH (i, listed.count)
        EACH (j, VERTEX(listed.at[i]).arcs.count) {
            int a = VERTEX(listed.at[i]).arcs.at[j] ^ 1, both = meeting(b, TAIL(a), HEAD(a));
            increase_by_difference(tally[a], around[MOAT_OF(HEAD(a))], around[both]);
        }
}

#define LEADER(r) (b->leaders.at[r])
#define to_rank(digits) to_index(digits, b->leaders.count, "earlier leader")
#define HEIGHT(v) (VERTEX(v).listed_by == potential ? VERTEX(v).height : ZERO)

/* Reads a potential, adds it to Y, and tallies its climb on each arc that has a listed end. */
static void rule_heights(const block *b, const line *potential, int root)
{
    int_list listed = {0};
    here = *potential;
    for (int i = 4; i < here.words.count; i += 2) {
        int v = to_vertex(WORD(i));
        RULE(VERTEX(v).listed_by != potential, "heights: \"%s\" is listed twice", WORD(i));
        VERTEX(v) = (vertex){VERTEX(v).arcs, potential, .height = to_integer(WORD(i + 1))};
        PUSH(listed, v);
    }
    int t = to_rank(WORD(2)), target = to_vertex(WORD(3));
    EACH (r, t + 1)
        if (root == r || *WORD(1) == '*')
            increase_by_difference(b->y[t][r], HEIGHT(target), HEIGHT(LEADER(r)));
    EACH (i, listed.count)
        EACH (j, VERTEX(listed.at[i]).arcs.count) {
            int a = VERTEX(listed.at[i]).arcs.at[j], u = TAIL(a), v = HEAD(a);
            if (less(HEIGHT(v), HEIGHT(u)))
                increase_by_difference(tally[a ^ 1], HEIGHT(u), HEIGHT(v));
            else if (VERTEX(v).listed_by != potential) /* or else v has its own turn */
                increase_by_difference(tally[a], HEIGHT(v), HEIGHT(u));
        }
}

/* Finds a `forest` block's loads, from its potentials by ROOT. Those of ROOT * come last. */
static void load_forest(block *b, const line_list *by_root, int star, number unit)
{
    b->load = NEW(number, ARCS);
    EACH (a, ARCS)
        b->load[a] = ZERO;
    EACH (r, star + 1) {
        EACH (i, by_root[r].count)
            rule_heights(b, by_root[r].at[i], r);
        EACH (a, by_root[r].count > 0 ? ARCS : 0)
            if (mpq_sgn(tally[a]) != 0) {
                number climb = multiply(unit, tally[a]);
                mpq_set(tally[a], ZERO);
                if (r == star)
                    b->load[a] = add(b->load[a], climb);
                else if (!apart(b->q, LEADER(r), TAIL(a)) && !apart(b->q, LEADER(r), HEAD(a)))
                    b->load[a] = larger(b->load[a], climb);
            }
    }
    EACH (e, in.edges.count)
        load_edge(b->q, e, b->load[ARC(e, 0)], b->load[ARC(e, 1)], false);
}

/* Checks a `forest` block, and adds its worth to the sum. */
static void rule_sign_and_target(block *b, mpq_ptr sum)
{
    int star = here.parts.count; /* past every rank */
    number unit = to_number(WORD(1)), *price = NEW(number, star);
    RULE(mpq_sgn(unit) > 0, "sign: the unit is not above 0");
    line_list *by_root = NEW(line_list, star + 1);
    b->y = NEW(mpq_t *, star);
    EACH (i, b->line->parts.count) {
        here = *b->line->parts.at[i];
        if (is(&here, "leader")) {
            int r = PUSH(b->leaders, to_vertex(WORD(1)));
            price[r] = to_integer(WORD(2));
            b->y[r] = new_totals(r + 1);
        } else {
            int r = *WORD(1) == '*' ? star : to_rank(WORD(1)), t = to_rank(WORD(2));
            RULE(together(b->q->ties, LEADER(t), to_vertex(WORD(3))), "target: it is not tied");
            PUSH(by_root[r], b->line->parts.at[i]);
        }
    }
    load_forest(b, by_root, star, unit);
    EACH (r, b->leaders.count) {
        for (int t = r + 1; t < b->leaders.count; t++)
            if (less(b->y[t][r], price[t]) && !apart(b->q, LEADER(r), LEADER(t)))
                increase_by_difference(b->y[r][r], b->y[t][r], price[t]);
        increase(sum, multiply(unit, smaller(price[r], b->y[r][r])));
    }
}

static int compare_blocks(const void *one, const void *other)
{
    const block *a = one, *b = other;
    return same(a->packets, b->packets) ? a->root - b->root : mpz_cmp(a->packets, b->packets);
}

/* Gives a step's blocks, with those of the same Q and ROOT side by side. */
static block_list read_blocks(const line *step)
{
    block_list blocks = {NEW(block, step->parts.count), .room = step->parts.count};
    EACH (i, blocks.room) {
        here = *step->parts.at[i];
        int root = is(&here, "rooted") ? to_vertex(WORD(1)) : is(&here, "family") ? FAMILY : FOREST;
        set q = to_packets(root == FAMILY ? 1 : 2);
        PUSH(blocks, ((block){step->parts.at[i], q, .root = root}));
        RULE(!same(q, EMPTY) || (root != FOREST && !here.parts.count), "names: it names no packet");
    }
    qsort(blocks.at, (size_t)blocks.count, sizeof(block), compare_blocks);
    return blocks;
}

/* Starts a step and finds its loads. Gives the sum of its moats' values and its forests' worth. */
static mpq_ptr check_blocks(block_list blocks, const fact *known)
{
    mpq_ptr sum = *new_totals(1);
    memset(&views, 0, sizeof views);
    tally = new_totals(ARCS);
    for (block *b = blocks.at, *end = b + blocks.count; b < end; b++) {
        here = *b->line;
        if (b == blocks.at || !same(b->packets, b[-1].packets))
            PUSH(views, new_view(b->packets, known));
        b->q = views.at[views.count - 1];
        b->root == FOREST ? rule_sign_and_target(b, sum) : rule_nesting_and_sign(b, sum);
        if (b->root != FOREST && (b + 1 == end || compare_blocks(b, b + 1) != 0))
            EACH (e, in.edges.count) {
                load_edge(b->q, e, tally[ARC(e, 0)], tally[ARC(e, 1)], b->root == FAMILY);
                mpq_set(tally[ARC(e, 0)], ZERO), mpq_set(tally[ARC(e, 1)], ZERO);
            }
    }
    return sum;
}

/* ---- 6. Splitting an edge's loads among its packets: a maximum flow ---- */

typedef struct piece {
    set packets;
    number amount;      /* of that set's load */
    number *room;       /* the spare capacity of the packet that it lies on */
    struct piece *next; /* on that packet */
} piece;

/* Moves load into spare capacity: that of `load`, or else of the nearest piece that is in its way.
 * Each move keeps the split valid. If there is none, no path can augment the flow. */
static bool shift(piece *load, piece **pieces, number *room)
{
    LIST(piece *) queue = {0};
    bool *seen = NEW(bool, in.weights.count);
    PUSH(queue, load);
    EACH (i, queue.count)
        EACH (p, in.weights.count) {
            piece *s = queue.at[i];
            if (seen[p] || mpq_sgn(s->amount) == 0 || !has(s->packets, p))
                continue;
            seen[p] = true;
            if (mpq_sgn(room[p]) > 0) {
                number moved = smaller(room[p], s->amount);
                s->amount = subtract(s->amount, moved);
                *s->room = add(*s->room, moved);
                room[p] = subtract(room[p], moved);
                pieces[p] = MAKE(piece, s->packets, moved, &room[p], pieces[p]);
                return true;
            }
            for (piece *other = pieces[p]; other; other = other->next)
                PUSH(queue, other);
        }
    return false;
}

/* What remains of an edge's loads, once as much as possible is put on packets that are not paid. */
static number overload(int e, set paid)
{
    size_t mark = used;
    number remains = ZERO, placed = ZERO, *room = NEW(number, in.weights.count);
    piece **pieces = NEW(piece *, in.weights.count);
    EACH (p, in.weights.count)
        room[p] = has(paid, p) ? ZERO : multiply(in.weights.at[p], EDGE(e).cost);
    EACH (i, views.count) {
        piece load = {views.at[i]->packets, OR_ZERO(views.at[i]->load[e]), &placed, NULL};
        for (bool moved = true; moved && mpq_sgn(load.amount) > 0;)
            moved = shift(&load, pieces, room);
        remains = mpq_sgn(load.amount) > 0 ? add(remains, load.amount) : remains;
    }
    used = remains == ZERO ? mark : used;
    return remains;
}

/* ---- 7. The bound: version 1, then the tree of version 2 ---- */

static void rule_capacity_and_bound(void)
{
    number sum = check_blocks(read_blocks(in.first), NULL);
    EACH (e, in.edges.count) {
        here = *EDGE(e).line;
        number excess = overload(e, EMPTY);
        RULE(mpq_sgn(excess) == 0, "capacity: edge %d is overloaded by %Qd", e + 1, excess);
    }
    here = *in.bound_line;
    RULE(mpq_equal(sum, in.bound), "bound: the values sum to %Qd", sum);
}

#define balance(e, paid) subtract(cost_of_carrying(e, paid), overload(e, paid))

/* Bellman-Ford: `start` + the distance from (or to) the nearest of `queue`. NULL is infinite. */
static number *distances(int_list queue, number start, const number *slack, int reverse)
{
    number *distance = NEW(number, in.vertices.count);
    bool *scanned = NEW(bool, in.vertices.count); /* since its distance last fell */
    EACH (i, queue.count)
        distance[queue.at[i]] = start;
    EACH (i, queue.count) {
        int u = queue.at[i];
        EACH (j, scanned[u] ? 0 : VERTEX(u).arcs.count) {
            int a = VERTEX(u).arcs.at[j], v = HEAD(a);
            number through = slack[a ^ reverse] ? add(distance[u], slack[a ^ reverse]) : NULL;
            if (through && (!distance[v] || less(through, distance[v]))) {
                distance[v] = through;
                scanned[v] = false;
                PUSH(queue, v);
            }
        }
        scanned[u] = true;
    }
    return distance;
}

/* Finds the edges that a `forest` block rules out, in a `prune` of this value. */
static void prune_edges(const block *b, number value, bool *out)
{
    number *slack = NEW(number, ARCS);
    EACH (e, in.edges.count)
        if (!b->q->closed[e] && EDGE(e).end[0] != EDGE(e).end[1]) {
            number paid = balance(e, unite(EDGE(e).paid, b->packets)), *load = &b->load[ARC(e, 0)];
            number full = add(subtract(paid, balance(e, EDGE(e).paid)), larger(load[0], load[1]));
            EACH (side, 2)
                slack[ARC(e, side)] = subtract(full, load[side]);
            out[e] = true; /* unless one of its arcs falls short */
        }
    int_list sources = b->leaders, sinks = b->q->sinks;
    bool *led = NEW(bool, in.vertices.count); /* by the top of each part */
    EACH (r, b->leaders.count)
        led[top_of(b->q->ties, LEADER(r))] = true;
    EACH (i, sinks.count)
        if (!led[top_of(b->q->ties, sinks.at[i])])
            PUSH(sources, sinks.at[i]);
    number *from = distances(sources, value, slack, 0), *to = distances(sinks, ZERO, slack, 1);
    EACH (a, ARCS)
        if (out[a / 2] && from[TAIL(a)] && to[HEAD(a)])
            out[a / 2] = reaches(add(add(from[TAIL(a)], slack[a]), to[HEAD(a)]), in.bound);
}

/* Checks a `leaf` or a `prune`. Gives what may be assumed below it; nothing else outlasts it. */
static const fact *rule_leaf(const line *step, const fact *known)
{
    const fact *below = known;
    block_list blocks = read_blocks(step);
    for (block *b = blocks.at; b < blocks.at + blocks.count; b++)
        if (is(step, "prune") && b->root == FOREST) {
            b->ruled_out = NEW(bool, in.edges.count);
            below = MAKE(fact, below, RULED_OUT, b->packets, 0, 0, b->ruled_out);
        }
    size_t mark = used;
    mpq_ptr value = check_blocks(blocks, known);
    EACH (e, in.edges.count)
        EDGE(e).paid = EMPTY;
    for (const fact *f = known; SPEND(5), f; f = f->above)
        if (f->kind == CARRIES)
            EDGE(f->u).paid = unite(EDGE(f->u).paid, f->packets);
    EACH (e, in.edges.count)
        increase(value, balance(e, EDGE(e).paid));
    here = *step;
    RULE(is(step, "prune") || reaches(value, in.bound), "leaf: its value %Qd is too low", value);
    for (size_t i = 0, kept = used; i < (size_t)blocks.count; i++, used = kept)
        if (blocks.at[i].ruled_out)
            prune_edges(&blocks.at[i], value, blocks.at[i].ruled_out);
    used = mark;
    return below;
}

/* Each step takes up the last of the cases that still need a proof. */
static void rule_tree(void)
{
    LIST(const fact *) cases = {NEW(const fact *, 1), 1, 1}; /* one, which assumes nothing */
    here = *in.first;
    EACH (i, in.steps.count) {
        here = *in.steps.at[i];
        RULE(cases.count > 0, "tree: this step is left over");
        const fact *known = cases.at[--cases.count];
        if (is(&here, "split")) {
            bool tie = second_is("tie");
            int u = tie ? to_vertex(WORD(2)) : to_index(WORD(2), in.edges.count, "edge");
            int v = tie ? to_vertex(WORD(3)) : 0;
            set q = to_packets(tie ? 4 : 3);
            RULE(!same(q, EMPTY), "names: the split names no packet");
            PUSH(cases, MAKE(fact, known, tie ? APART : CARRIES_NOT, q, u, v, NULL));
            PUSH(cases, MAKE(fact, known, tie ? TIED : CARRIES, q, u, v, NULL));
        } else {
            known = rule_leaf(in.steps.at[i], known);
            if (is(in.steps.at[i], "prune"))
                PUSH(cases, known);
        }
    }
    RULE(cases.count == 0, "tree: the steps end here, and a case has no proof");
}

int main(int count, char **arguments)
{
    here = (line){.file = "usage"};
    effort = count == 3 ? 1 : count == 4 && is_digits(arguments[3]) ? to_long(arguments[3]) : 0;
    SYNTAX(effort >= 1 && effort <= 100000, "covroute-verify INSTANCE.cov CERT [EFFORT]");
    work_left = 2000000000 * effort; /* and more for each byte that is read */
    for (memory_size = (size_t)effort * 2000000000; memory_size && !(memory = malloc(memory_size));)
        memory_size /= 2;
    mp_set_memory_functions(allocate, resize, free_later);
    ZERO = *new_totals(1);

    read_instance(read_lines(arguments[1]));
    read_certificate(read_lines(arguments[2]));
    number cost = rule_cost();
    rule_served();
    in.granularity = find_granularity();
    strcmp(in.first->words.at[1], "1") == 0 ? rule_capacity_and_bound() : rule_tree();

    number bound = larger(in.bound, ZERO);
    gmp_printf("instance  %d vertices, %d edges, %d packets, %d groups\n", in.vertices.count,
               in.edges.count, in.weights.count, in.groups.count);
    gmp_printf("cost      %Qd\nbound     %Qd\nverified  %s\n", cost, bound,
               reaches(bound, cost) ? "the routing is optimal" : "none costs less than the bound");
    here = (line){.file = "standard output"};
    SYNTAX(fflush(stdout) == 0 && !ferror(stdout), "the verdict cannot be written");
    return 0;
}
