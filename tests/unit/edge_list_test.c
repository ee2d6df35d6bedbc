/* Edge lists: separators, headers, titles, and numbers as spreadsheets save them. */
#include "tests/support/reading.h"

#define PATH "edge a b 1.5\nedge b c 2\n"

static void every_layout_gives_the_same_network(void **state)
{
    (void)state;
    static const reading_case cases[] = {
        {"a b 1.5\nb   c\t2\n", .gives = PATH, .costs = "file"},
        {"a,b,1.5\nb,c,2", .gives = PATH, .cost = "weight"},
        {"a;b;1,5\nb;c;2\n", .gives = PATH},
        {"a\tb\t1,5\nb\tc\t2\n", .gives = PATH},
        {"a|b|1.5\nb|c|2\n", .gives = PATH},
        {"a b 1,5\nb c 2\n", .gives = PATH},
        {"# from to\n% cost\n\n\"a\" , \"b\" ,\"1,5\",,\n,,\n b,c,2 \n", .gives = PATH},
        {"from,to,cost\na,b,1.5\nfrom,to,cost\nb,c,2\n", .gives = PATH, .costs = "cost"},
        {",Length (km),TARGET,Source\n0,1.5,b,a\n1,2,c,b\n", .gives = PATH, .costs = "length"},
        {"sep=;\nFrom Node;To_Node;Weight\na;b;1,5\nb;c;2\n", .gives = PATH},
        {"from to length (km)\na b 1.5\nb c 2\n", .gives = PATH},
        {"link,A end,Z end,cost,delay\nx,a,b,7,1.5\ny,b,c,7,2\n", .gives = PATH, .cost = "Delay",
         .costs = "Delay"},
        {"from,to,km\na,b,1.5\nb,c,2\n", .gives = PATH, .cost = "km", .costs = "km"},
        {"id,u,v,weight\n0,a,b,1.5\n1,b,c,2\n", .gives = PATH},
        {"Links,,\nExported, 2024\n\nfrom,to,cost\na,b,1.5\nb,c,2\n", .gives = PATH,
         .note = "first rows were taken for a title"},
        {"Our three links\nfrom to cost\na b 1.5\nb c 2\n", .gives = PATH,
         .note = "taken for a title"},
        {"Links\na,b,1.5\nb,c,2\n", .gives = PATH, .note = "first row was taken for a title"},
        {"von;nach;weight\na;b;1,5\nb;c;2\n", .gives = PATH,
         .note = "the first row was taken for a header"},
        {"a b {'name': 'x, \\'weight\\': 9 }', 'at': (1, 2), 'weight': 1.5}\nb c {\"weight\":2}\n",
         .gives = PATH, .costs = "weight"},
    };
    assert_readings(cases);
}

static void names_are_kept(void **state)
{
    (void)state;
    static const reading_case cases[] = {
        {"San+Jose,+CA1 Austin,+TX2 2.5\nAustin,+TX2 San+Jose,+CA1 2.5\n",
         .gives = "edge San+Jose,+CA1 Austin,+TX2 2.5\nedge Austin,+TX2 San+Jose,+CA1 2.5\n"},
        {"New York,Los Angeles\n", .gives = "edge \"New York\" \"Los Angeles\" 1\n",
         .costs = "hops"},
        {"from,to\n\"a, \"\"b\"\"\nc\",'=1+1\n\"x\" y,12\" pipe\n",
         .gives = "edge \"a, \\\"b\\\"\\nc\" =1+1 1\nedge \"\\\"x\\\" y\" \"12\\\" pipe\" 1\n"},
        {"source,a,3\nsource,target,5\n", .gives = "edge source a 3\nedge source target 5\n"},
        {"1 2 {}\n", .gives = "edge 1 2 1\n"},
    };
    assert_readings(cases);
}

static void thousands_and_decimal_marks_are_told_apart(void **state)
{
    (void)state;
    static const reading_case cases[] = {
        {"a;b;1.234,5\nb;c;1.250\nc;d;1,250\n",
         .gives = "edge a b 1234.5\nedge b c 1250\nedge c d 1.25\n"},
        {"a,b,\"1,234.5\"\nb,c,\"1,250\"\nc,d,1.250\n",
         .gives = "edge a b 1234.5\nedge b c 1250\nedge c d 1.25\n"},
        {"a;b;1\u202F234,5\nb;c;1'000\nc;d;1.000.000\n",
         .gives = "edge a b 1234.5\nedge b c 1000\nedge c d 1000000\n"},
        {"a;b;1.250\nb;c;0.125\n", .gives = "edge a b 1.25\nedge b c 0.125\n"},
        {"a;b;1,250\n", .gives = "edge a b 1.25\n"},
        {"a;b;1.250\n", .gives = "!net:1: \"1.250\" is ambiguous: its point may be a decimal mark "
                                 "or separate thousands; write 1250 or 1.2500"},
        {"a,b,\"1,250\"\n", .gives = "!is ambiguous"},
        {"a;b;1,250\nb;c;0,5\nc;d;0.5\n", .gives = "!is ambiguous"},
        {"a;b;1,23,456\n", .gives = "!is not a number"},
    };
    assert_readings(cases);
}

static void what_might_mean_something_else_is_noted(void **state)
{
    (void)state;
    static const reading_case cases[] = {
        {"from,to,delay\na,b,5\n", .gives = "edge a b 1\n",
         .note = "every edge costs 1; --cost can name a column: \"delay\""},
        {"from,to,cost\na,b,5\nb,c,\n", .gives = "edge a b 1\nedge b c 1\n", .costs = "hops",
         .note = "the edge on line 3 has none"},
        {"from,to\na,b\n#b,c\n", .gives = "edge a b 1\nedge \"#b\" c 1\n",
         .note = "line 3 of the network was read as data"},
        {"a,Paris\nparis,b\n", .gives = "edge a Paris 1\nedge paris b 1\n",
         .note = "\"paris\" and \"Paris\" were read as two vertices"},
        {"1,2\n2.0,3\n", .gives = "edge 1 2 1\nedge 2.0 3 1\n", .note = "\"2\" and \"2.0\""},
        {"3 2\n0 1\n1 2\n", .gives = "edge 3 2 1\nedge 0 1 1\nedge 1 2 1\n",
         .note = "line 1 was read as an edge"},
    };
    assert_readings(cases);
}

static void what_cannot_be_told_is_refused(void **state)
{
    (void)state;
    static const reading_case cases[] = {
        {"a b 1,5\n", .gives = "!by commas or by spaces"},
        {"a,b,1\nfrom,to,cost\nb,c,2\n",
         .gives = "!net:1: the row looks like data, but stands above the header on line 2"},
        {"from,to,cost\na,b,1,5\n", .gives = "!net:2: the row has 4 cells but the header has 3"},
        {"from node to node cost\na b 1\n",
         .gives = "!net:2: the row has 3 columns but the header has 5"},
        {"from,cost,delay\na,1,2\n", .gives = "!net:1: the header does not say which two columns"},
        {"id,x,y,cost\n1,a,b,2\n", .gives = "!the header does not say which two columns"},
        {"from,to,from\na,b,c\n", .gives = "!two columns named \"from\""},
        {"from,to,cost (a),cost (b)\na,b,1,2\n", .gives = "!two columns like \"cost (b)\""},
        {"from,to,cost\na,b,1\nTotal,,1\n", .gives = "!net:3: the row has no `to` vertex"},
        {"from,to,cost\na,b,n/a\n", .gives = "!net:2: \"n/a\" is not a number"},
        {"from,to\n\"a,b\nc,d\n", .gives = "!net:2: a quote is never closed"},
        {"from,to\n", .gives = "!the table lists no edges"},
        {"3 2\n1 2 5\n2 3 5\n", .gives = "!net:2: the row has 3 columns but line 1 has 2"},
        {"1,a,b,5\n", .gives = "!the row has 4 columns"},
        {"a b {'weight': 3\n", .gives = "!{ is never closed"},
        {"a b 1\n", .gives = "!no edge has a value for \"delay\"", .cost = "delay"},
        {"group,terminals,packets\ng,a b,p\n", .gives = "!this is a table of demands"},
    };
    assert_readings(cases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_network),
        cmocka_unit_test(names_are_kept),
        cmocka_unit_test(thousands_and_decimal_marks_are_told_apart),
        cmocka_unit_test(what_might_mean_something_else_is_noted),
        cmocka_unit_test(what_cannot_be_told_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
