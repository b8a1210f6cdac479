#include "names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 60 };

/* Lists are words between spaces. Letter case is ignored in ASCII only. */
static const struct {
    const char *words;
    meaning sense;
} coordinates[] = {
    {"x", {PLAIN_XY, WHOLLY, 0}},
    {"y", {PLAIN_XY, WHOLLY, 1}},
    {"lon long lng longitude longitud longitudine laenge länge l\xe4nge längengrad l\xe4ngengrad "
     "lengtegraad долгота Долгота 经度 経度",
     {DEGREES, WHOLLY, 0}},
    {"lat latitude latitud latitudine breite breitengrad breedtegraad широта Широта 纬度 緯度",
     {DEGREES, WHOLLY, 1}},
    {"easting eastings rechtswert ostwert utme", {GRID_METRES, WHOLLY, 0}},
    {"northing northings hochwert nordwert utmn", {GRID_METRES, WHOLLY, 1}},
    {"e east este est ost", {GRID_METRES, HINTED, 0}},
    {"n north norte nord", {GRID_METRES, HINTED, 1}},
};

/* Words that do not change which coordinate is meant. */
static const char fillers[] = "coord coords coordinate coor koord pos position loc point utm gps "
                              "wgs nad etrs epsg dec decimal dd deg degree degrees m km ft";

static const char index_words[] = "id index idx fid gid oid objectid ogc_fid row rowid rownames no "
                                  "nr num number # unnamed station site sample point record";

static bool is_listed(const char *word, size_t length, const char *list) {
    for (; *list; list += *list == ' ') {
        size_t size = strcspn(list, " ");
        if (size == length && strncasecmp(list, word, length) == 0)
            return true;
        list += size;
    }
    return false;
}

static meaning look_up(const char *word, size_t length) {
    for (size_t i = 0; i < sizeof coordinates / sizeof *coordinates; i++)
        if (is_listed(word, length, coordinates[i].words))
            return coordinates[i].sense;
    return (meaning){0};
}

/* Also a word run together with a filler: xcoord, utmx, latdd. Not xm or mx. */
static meaning word_meaning(const char *word, size_t length) {
    meaning sense = look_up(word, length);
    for (size_t cut = 2; !sense.rank && cut < length; cut++) {
        if (is_listed(word, cut, fillers))
            sense = look_up(word + cut, length - cut);
        if (!sense.rank && is_listed(word + length - cut, cut, fillers))
            sense = look_up(word, length - cut);
        if (sense.rank == HINTED && cut + 1 == length)
            sense = (meaning){0}; /* pose */
    }
    return sense;
}

static bool is_letter(char c) {
    return isalpha((unsigned char)c) || ((c & 0x80) && c != '\xa0' && c != '\xb0' && c != '\xc2');
}

/* A run of digits, or of letters up to a capital that follows a small one. */
static size_t word_length(const char *c, const char *end) {
    size_t length = 0;
    while (c + length < end && isdigit((unsigned char)c[length]))
        length++;
    if (length)
        return length;
    while (c + length < end && is_letter(c[length]) &&
           !(length && islower((unsigned char)c[length - 1]) && isupper((unsigned char)c[length])))
        length++;
    return length;
}

meaning coordinate_meaning(const char *name, size_t length) {
    meaning best = {0};
    bool more = false;
    const char *end = name + (length <= LONGEST_NAME ? length : 0);
    for (const char *c = name; c < end && !(c > name && (*c == '(' || *c == '['));) {
        size_t size = word_length(c, end);
        bool digits = isdigit((unsigned char)*c);
        meaning sense = size && !digits ? word_meaning(c, size) : (meaning){0};
        if (sense.rank == WHOLLY && best.rank == WHOLLY && sense.axis != best.axis)
            return (meaning){0}; /* lat_lon */
        if (sense.rank > best.rank)
            best = sense;
        else if (size && !sense.rank)
            more |= digits ? size == 1 : !is_listed(c, size, fillers);
        c += size ? size : 1;
    }
    if (more && best.rank == HINTED)
        return (meaning){0};
    best.rank = more && best.rank ? PARTLY : best.rank;
    return best;
}

bool is_index_name(const char *name) {
    size_t length = strlen(name), last = 0;
    for (size_t i = 0; i < length;) {
        size_t size = word_length(name + i, name + length);
        last = size ? i : last;
        i += size ? size : 1;
    }
    /* NO is a gas. pandas writes "Unnamed: 0" and R "...1" for a column that had no name. */
    return !length || !strncmp(name, "Unnamed:", 8) || !strncmp(name, "...", 3) ||
           (strcmp(name, "NO") != 0 &&
            is_listed(name, length - (name[length - 1] == '.'), index_words)) ||
           (last > 0 && is_listed(name + last, length - last, "id nr"));
}
