#include "meant.h"

#include <string.h>

#include "io.h"

static char *const *words;
static Bytes folder;

void note_call(char *const *arguments, const char *dictionary_folder) {
    words = arguments;
    folder = bytes_of(dictionary_folder);
}

static bool starts_with(Bytes text, Bytes start) {
    return text.size >= start.size && !memcmp(text.data, start.data, start.size);
}

static Bytes from(Bytes text, size_t place) {
    return (Bytes){text.data + place, text.size - place};
}

static bool ends_with(Bytes text, const char *end) {
    return text.size >= strlen(end) && spells(from(text, text.size - strlen(end)), end);
}

static bool climbs(Bytes path) {
    for (size_t at = 0; at < path.size; at++)
        if (starts_with(from(path, at), bytes_of("../")) || spells(from(path, at), ".."))
            return true;
    return false;
}

/* The file itself, its index, or the font of which it names a face. */
static bool names(Bytes word, Bytes path) {
    if (starts_with(word, path) && (word.size == path.size || word.data[path.size] == '#'))
        return true;
    return word.size == path.size && ends_with(word, ".eids") && ends_with(path, ".bvec") &&
           !memcmp(word.data, path.data, path.size - strlen("bvec"));
}

/* What follows the sign in --name=VALUE, or the letter in -fVALUE. */
static Bytes attached(Bytes word, char letter) {
    int separator = starts_with(word, bytes_of("--")) ? '=' : letter;
    for (size_t at = 1; starts_with(word, bytes_of("-")) && at < word.size; at++)
        if (word.data[at] == separator) return from(word, at + 1);
    return from(word, word.size);
}

Meaning meaning_of(Bytes path) {
    bool may_climb = false;
    for (size_t at = 0; at < path.size; at++)
        if (!path.data[at]) return NOT_MEANT;
    for (char *const *word = words; *word; word++) {
        if (names(bytes_of(*word), path) || names(attached(bytes_of(*word), 'f'), path))
            return MEANT;
        may_climb |= climbs(attached(bytes_of(*word), 'd'));
    }
    if (!folder.size || !starts_with(path, folder)) return NOT_MEANT;
    Bytes inside = from(path, folder.size);
    if (inside.size && inside.data[0] != '/' && !ends_with(folder, "/")) return NOT_MEANT;
    if (climbs(inside) && !may_climb) return NOT_MEANT;
    return ends_with(inside, ".eids") || ends_with(inside, ".bvec") ? MEANT : MEANT_AS_FOLDER;
}
