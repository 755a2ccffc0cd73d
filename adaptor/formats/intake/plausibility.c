/* Each character costs by how rare it is, and each pair of neighbours by how odd they are together.
 * The costs are estimates in bits. Text in the wrong code page is full of rare characters, changes
 * script or case within a word, and has signs between its letters. */
#include "adaptor/formats/intake/plausibility.h"

#include <iconv.h>
#include <math.h>
#include <unicase.h>
#include <unictype.h>
#include <wchar.h>

enum {
    RARE = 22,
    IMPOSSIBLE = 40
};

typedef enum {
    GAP, /* a space, a digit or ASCII punctuation */
    SIGN,
    PLAIN_LETTER,
    ACCENTED_LETTER,
    OTHER_ALPHABET,
    NARROW_KANA,
    EAST_ASIAN
} character_kind;

typedef struct {
    wchar_t code;
    character_kind kind;
    double cost;
} character;

/* The national standards list their everyday ideographs first. */
static const struct {
    const char *encoding;
    unsigned first, last, lowest_trail;
} everyday_ideographs[] = {{"GB18030", 0xB0A1, 0xD7FE, 0xA1},
                           {"BIG5", 0xA440, 0xC67E, 0x40},
                           {"CP932", 0x889F, 0x9872, 0x40},
                           {"EUC-JP", 0xB0A1, 0xCFD3, 0xA1},
                           {"UTF-8", 0xE4B8, 0xE9BF, 0x80}};

/* What the names of parts are mostly made of: simplified, then traditional and Japanese forms. */
static const wchar_t engineering_ideographs[] =
    L"零件部品装配体组总成图型号模具板底顶上下左右前后内外中大小长短主副侧面端支架座盖壳箱轴承齿轮"
    L"螺栓钉母丝杆柱销键垫片圈环套筒管接头法兰弹簧电机器动传连固定安导轨滑块压紧夹手把柄阀泵缸气油"
    L"水密封孔槽圆角倒拉伸切除旋转凸台基准平实线点草阵列镜像钢铝铜铁材料金属不锈塑胶焊加工设计产名"
    L"称默认新建标六方形心筋挡护罩框梁臂脚门带链速减制本子口位置调节输入出开关盘棒一二三用分度高"
    L"組總圖號頂後長側蓋殼軸齒輪釘絲桿銷鍵墊環頭彈電機動傳連導軌塊壓緊夾閥圓轉準實線點鋼鋁銅鐵設"
    L"計產稱標門帶鏈調節輸開關盤裝體歯車受図番取付立治押出円穴溝鉄樹脂製物軸蓋枠継側駆";

static const wchar_t engineering_syllables[] =
    L"부품조립체축판핀링캡몸덮개볼트너와셔기어베브래킷라켓하우징커버샤프플랜지스레임모터롤러블록럭"
    L"상측면전후좌내외고정대받침나사구멍홈돌출컷필렛따평케치본형금재질강철알루미늄탄소용접관밸실린"
    L"더"
    L"파이드가리시도명칭설계제작번호원통각회선점결합공압유동장바퀴손잡뚜껑틀봉날";

static bool is_among(wchar_t code, const wchar_t *set) {
    return code != 0 && wcschr(set, code);
}

static double ideograph_cost(wchar_t code, const char *encoding, unsigned pair) {
    if (is_among(code, engineering_ideographs)) {
        return strcmp(encoding, "CP949") == 0 ? 15 : 9;
    }
    for (size_t i = 0; i < sizeof everyday_ideographs / sizeof *everyday_ideographs; i++) {
        if (strcmp(encoding, everyday_ideographs[i].encoding) == 0 &&
            pair >= everyday_ideographs[i].first && pair <= everyday_ideographs[i].last &&
            (pair & 0xFFU) >= everyday_ideographs[i].lowest_trail) {
            return 13;
        }
    }
    return 19;
}

/* By its first consonant, vowel and last consonant, each in Unicode's order. */
static double syllable_cost(wchar_t code, const char *encoding, unsigned pair) {
    static const char first[] = "3854344483826384444";
    static const char vowel[] = "247:3447357:653765263";
    static const char last[] = "14<<3<:<3;<<<<<<557:3<<<<:<<";
    const int index = code - 0xAC00;
    const bool is_extension =
        strcmp(encoding, "CP949") == 0 && (pair < 0xB0A1 || (pair & 0xFFU) < 0xA1);
    const int cost = first[index / 588] + vowel[index / 28 % 21] + last[index % 28] - 3 * '0';
    return is_extension ? RARE : is_among(code, engineering_syllables) ? fmin(cost, 8) : cost;
}

static character classify_letter(wchar_t code) {
    const wchar_t small = (wchar_t)uc_tolower((ucs4_t)code);
    const double capital = small != code;
    if (code < 0x250) {
        const double cost = is_among(small, L"äöüéßøİı")                     ? 6
                            : is_among(small, L"áàâãåçèêíñóôúąčćęěłřśšşżžğ") ? 7.5
                            : is_among(small, L"æëìîïòõùûýăďľńňőťůűź")       ? 9
                                                                             : 14;
        return (character){code, ACCENTED_LETTER, cost + capital};
    }
    const double cost = is_among(small, L"оеаинтαοειτνσ")            ? 4
                        : is_among(small, L"срвлкмдпуρκπμληυςάέίόή") ? 5
                        : is_among(small, L"яыьгзбчйжшхцωγδχθφβύώ")  ? 6.5
                        : code >= 0x5D0 && code <= 0x5EA             ? 6.5 /* Hebrew */
                        : code >= 0x621 && code <= 0x64A             ? 6.5 /* Arabic */
                        : code >= 0xE01 && code <= 0xE4C             ? 6.5 /* Thai */
                        : is_among(small, L"ющэфёъіїєξζψ")           ? 9
                                                                     : 16;
    return (character){code, OTHER_ALPHABET, cost + capital};
}

/* `pair` is the character's first two bytes in the encoding. */
static character classify(wchar_t code, const char *encoding, unsigned pair) {
    if (code < 0x80) {
        return uc_is_alpha((ucs4_t)code)
                   ? (character){code, PLAIN_LETTER, 4.5}
                   : (character){code, GAP, is_among(code, L"@[\\]^`{|}~") ? 11 : 4.5};
    }
    if (code >= 0xAC00 && code <= 0xD7A3) {
        return (character){code, EAST_ASIAN, syllable_cost(code, encoding, pair)};
    }
    if (code >= 0x4E00 && code <= 0x9FFF) {
        return (character){code, EAST_ASIAN, ideograph_cost(code, encoding, pair)};
    }
    if (code >= 0x3041 && code <= 0x30FC) {
        const bool is_japanese = is_among((wchar_t)encoding[0], L"EU") || pair < 0xA000;
        return (character){code, EAST_ASIAN, is_japanese ? 7 : 14};
    }
    if (code >= 0xFF66 && code <= 0xFF9F) {
        return (character){code, NARROW_KANA, code >= 0xFF9E ? 3 : 6};
    }
    if (is_among(code, L"°±×µ²³")) {
        return (character){code, SIGN, code == L'°' ? 6 : 8};
    }
    if (is_among(code, L"½¼¾€®©™–—‘’“”„«»ºª§·…№\u00A0、。（），：－～　φΦ∅℃") ||
        (code >= L'０' && code <= L'ｚ')) {
        return (character){code, SIGN, 11};
    }
    if (code > 0xBF && code < 0x1000 && uc_is_alpha((ucs4_t)code)) {
        character letter = classify_letter(code);
        /* East Asian code pages have these too, but few people use them. */
        letter.cost += pair > 0xFF && strcmp(encoding, "UTF-8") != 0 ? 10 : 0;
        return letter;
    }
    const bool is_unused = code < 0xA0 || (code >= 0xE000 && code <= 0xF8FF);
    return (character){code, SIGN, is_unused ? IMPOSSIBLE : code <= 0xFF ? 15 : RARE};
}

static bool is_letter(character c) {
    return c.kind >= PLAIN_LETTER && c.kind <= OTHER_ALPHABET;
}

static bool is_latin(character c) {
    return c.kind == PLAIN_LETTER || c.kind == ACCENTED_LETTER;
}

static double pair_cost(character left, character right) {
    if (right.code == L'ﾞ' || right.code == L'ﾟ') {
        const wchar_t *voiced = right.code == L'ﾞ' ? L"ｳｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾊﾋﾌﾍﾎ" : L"ﾊﾋﾌﾍﾎ";
        return is_among(left.code, voiced) ? 0 : RARE;
    }
    if (is_among(right.code, L"ｦｧｨｩｪｫｬｭｮｯｰﾝ") && left.kind != NARROW_KANA) {
        return RARE;
    }
    if (left.kind == NARROW_KANA && is_among(right.code, L"ｬｭｮ")) {
        return is_among(left.code, L"ｷｼﾁﾆﾋﾐﾘﾞﾟ") ? -3 : RARE;
    }
    if (left.kind == GAP || right.kind == GAP) {
        /* A degree sign follows its number, and a diameter sign leads it. */
        const bool is_measure = (right.code == L'°' && uc_is_digit((ucs4_t)left.code)) ||
                                (is_among(left.code, L"Øø±φΦ∅") && uc_is_digit((ucs4_t)right.code));
        return is_measure ? -4 : right.kind == NARROW_KANA ? 3 : 0;
    }
    if (is_letter(left) && is_letter(right)) {
        const bool changes_case = uc_is_lower((ucs4_t)left.code) && uc_is_upper((ucs4_t)right.code);
        const bool is_portuguese = is_among(left.code, L"çÇ") && is_among(right.code, L"ãõÃÕ");
        if (is_portuguese || (left.kind == PLAIN_LETTER && right.kind == PLAIN_LETTER)) {
            return is_portuguese ? -6 : 0;
        }
        return (changes_case && left.code != L'ß' ? 7 : 0) +
               (is_latin(left) != is_latin(right) ? 9 : 0) +
               (left.kind == ACCENTED_LETTER && right.kind == ACCENTED_LETTER ? 4 : 0);
    }
    if (left.kind == SIGN || right.kind == SIGN) {
        const character other = left.kind == SIGN ? right : left;
        return other.kind == PLAIN_LETTER ? 2 : other.kind == EAST_ASIAN ? 0 : 5;
    }
    if (left.kind == right.kind) {
        return 0;
    }
    return uc_is_lower((ucs4_t)left.code) || uc_is_lower((ucs4_t)right.code) ? 6 : 4;
}

double wsc_decoding_cost(const char *encoding, wsc_bytes bytes) {
    iconv_t converter = iconv_open("WCHAR_T", encoding);
    if ((intptr_t)converter == -1) {
        return INFINITY;
    }
    double cost = 0;
    character previous = {L' ', GAP, 0};
    while (bytes.size > 0) {
        const unsigned char *const start = (const unsigned char *)bytes.at;
        wchar_t code = 0;
        char *in = (char *)bytes.at;
        char *out = (char *)&code;
        size_t available = wsc_bytes_first(bytes, 4).size;
        size_t room = sizeof code;
        iconv(converter, &in, &available, &out, &room);
        const size_t length = (size_t)(in - bytes.at);
        const unsigned pair = length > 1 ? start[0] * 0x100U + start[1] : start[0];
        const character next =
            room == 0 ? classify(code, encoding, pair) : (character){L'?', SIGN, IMPOSSIBLE / 2.0};
        cost += next.cost + pair_cost(previous, next);
        previous = next;
        bytes = wsc_bytes_after(bytes, length > 0 ? length : 1);
    }
    iconv_close(converter);
    return cost;
}
