/* UTF-8, and the one spelling that text is brought to. */
#include "formats/unicode.h"

#include <string.h>

/* For each combining accent, pairs of a letter and that letter with the accent. */
static const struct {
    uint32_t accent;
    const char *pairs;
} compositions[] = {
    {0x300, "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ"},
    {0x301, "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎ"
            "ΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêế"
            "ÔỐôốƠỚơớƯỨưứ"},
    {0x302, "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ"},
    {0x303, "AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ"},
    {0x304, "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳGḠgḡḶḸḷḹṚṜṛṝ"},
    {0x306, "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўȨḜȩḝẠẶạặ"},
    {0x307, "CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆ"
            "wẇXẊxẋYẎyẏſẛ"},
    {0x308, "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёіїHḦhḧÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ"},
    {0x309, "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ"},
    {0x30A, "AÅaåUŮuůwẘyẙ"},
    {0x30B, "OŐoőUŰuű"},
    {0x30C, "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ"},
    {0x30F, "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕ"},
    {0x311, "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ"},
    {0x31B, "OƠoơUƯuư"},
    {0x323, "BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưự"
            "YỴyỵ"},
    {0x324, "UṲuṳ"},
    {0x325, "AḀaḁ"},
    {0x326, "SȘsșTȚtț"},
    {0x327, "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ"},
    {0x328, "AĄaąEĘeęIĮiįUŲuųOǪoǫ"},
    {0x32D, "DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ"},
    {0x32E, "HḪhḫ"},
    {0x330, "EḚeḛIḬiḭUṴuṵ"},
    {0x331, "BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ"},
};

bool cr_is_utf8(cr_text text)
{
    uint32_t code;
    for (size_t length = 1; text.length > 0 && length > 0; text = cr_text_after(text, length))
        length = cr_utf8_decode(text, &code);
    return text.length == 0;
}

static void encode(cr_tidy_text *text, uint32_t code)
{
    static const uint32_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    char *bytes = text->bytes + text->length;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[length] | code);
    text->length += length;
}

static bool is_accent(uint32_t code)
{
    return code >= 0x300 && code <= 0x331;
}

static bool is_fixed_space(uint32_t code)
{
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F;
}

static bool is_line_end(uint32_t code)
{
    return code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

/* Byte-order marks, zero-width spaces, soft hyphens, direction marks, and DOS's end of file. */
static bool is_invisible(uint32_t code)
{
    return code == 0xFEFF || code == 0x200B || code == 0x2060 || code == 0xAD || code == 0x200E ||
           code == 0x200F || code == 0x1A;
}

/* The letter with the accent as one character; 0 if there is none. */
static uint32_t compose(uint32_t letter, uint32_t accent)
{
    for (size_t i = 0; i < sizeof compositions / sizeof *compositions; i++) {
        if (compositions[i].accent != accent)
            continue;
        for (cr_text pairs = cr_text_of(compositions[i].pairs); pairs.length > 0;) {
            uint32_t plain;
            uint32_t accented;
            pairs = cr_text_after(pairs, cr_utf8_decode(pairs, &plain));
            pairs = cr_text_after(pairs, cr_utf8_decode(pairs, &accented));
            if (plain == letter)
                return accented;
        }
    }
    return 0;
}

static void append_accent(cr_tidy_text *text, uint32_t accent)
{
    uint32_t joined = 0;
    if (text->length > 0) {
        size_t start = text->length - 1;
        while (start > 0 && (text->bytes[start] & 0xC0) == 0x80)
            start--;
        uint32_t letter;
        cr_utf8_decode((cr_text){text->bytes + start, text->length - start}, &letter);
        joined = compose(letter, accent);
        text->length = joined ? start : text->length;
    }
    encode(text, joined ? joined : accent);
}

void cr_tidy_append(cr_tidy_text *text, uint32_t code)
{
    bool repeats_line_end = text->after_return && code == '\n';
    text->after_return = code == '\r';
    if (repeats_line_end || is_invisible(code))
        return;
    if (is_accent(code))
        append_accent(text, code);
    else
        encode(text, is_line_end(code) ? '\n' : is_fixed_space(code) ? ' ' : code);
}

bool cr_tidy_changes(uint32_t code)
{
    return is_line_end(code) || is_accent(code) || is_fixed_space(code) || is_invisible(code);
}

bool cr_mentions(cr_text text, const char *word)
{
    for (; text.length > 0; text = cr_text_after(text, 1))
        if (cr_starts_with(text, word))
            return true;
    return false;
}
