#include "reader.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define HEAD 4 /* a kind of string, beside the arities 0 to 3 */
#define NOTICE_BRACKET 0x3016
#define REPLACEMENT 0xFFFD
#define BYTES_A_PRECEDENT 256

/* Results of reading a character, beside a code point. */
#define END (-1)
#define SKIPPED (-2)
#define ESCAPED 0x1000000

static bool grow(void *items_address, size_t *room, size_t needed, size_t item_size) {
    void *items;
    size_t larger = needed < 16 ? 32 : needed * 2;
    memcpy(&items, items_address, sizeof items);
    if (!(items = realloc(items, larger * item_size))) return false;
    memcpy(items_address, &items, sizeof items);
    *room = larger;
    return true;
}

#define RESERVE(vector, extra)                    \
    ((vector).count + (extra) <= (vector).room || \
     grow(&(vector).items, &(vector).room, (vector).count + (extra), sizeof *(vector).items))

/* ---- Characters ---- */

size_t encode_utf8(uint32_t code, uint8_t *out) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6) out[i] = (uint8_t)(0x80 | (code & 0x3F));
    out[0] = (uint8_t)(lead[length] | code);
    return length;
}

static bool is_scalar(uint32_t code) { return code < 0xD800 || (code > 0xDFFF && code < 0x110000); }

/* Like IDSgrep, a bad sequence costs as many bytes as its first byte announces. */
static int32_t decode(Reader *r) {
    static const uint32_t least[] = {0, 0x80, 0x80, 0x800, 0x10000};
    if (r->at >= r->length) return END;
    const uint8_t *bytes = r->text + r->at;
    if (bytes[0] < 0x80) return r->text[r->at++];
    size_t length = bytes[0] < 0xC0 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3
                  : bytes[0] < 0xF8 ? 4 : 1;
    if (r->length - r->at < length) return END;
    uint32_t code = bytes[0] & (0x7Fu >> length);
    bool valid = true;
    for (size_t i = 1; i < length; i++) {
        valid &= (bytes[i] & 0xC0) == 0x80;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    r->at += length;
    if (valid && code >= least[length] && is_scalar(code)) return (int32_t)code;
    if (r->first_invalid == ABSENT) r->first_invalid = bytes - r->text;
    return SKIPPED;
}

static int hex_digit(uint8_t byte) {
    if (byte >= '0' && byte <= '9') return byte - '0';
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'f' ? (byte | 0x20) - 'a' + 10 : -1;
}

/* A malformed hexadecimal escape is skipped, as invalid UTF-8 is. */
static int32_t hex_escape(Reader *r, size_t digits) {
    uint32_t code = 0;
    if (r->at < r->length && r->text[r->at] == '{') {
        for (r->at++;;) {
            if (r->at >= r->length) return END;
            uint8_t byte = r->text[r->at++];
            if (byte == '}') break;
            if (hex_digit(byte) < 0) return SKIPPED;
            if (code < 0x110000) code = code * 16 + (uint32_t)hex_digit(byte);
        }
    } else {
        if (r->length - r->at < digits) return END;
        r->at += digits;
        for (size_t i = r->at - digits; i < r->at; i++) {
            if (hex_digit(r->text[i]) < 0) return SKIPPED;
            code = code * 16 + (uint32_t)hex_digit(r->text[i]);
        }
    }
    return is_scalar(code) ? (int32_t)code : REPLACEMENT;
}

static int32_t escape(Reader *r) {
    int32_t code = decode(r);
    switch (code) {
    case 'a': return 0x07;
    case 'b': return 0x08;
    case 'e': return 0x1B;
    case 'f': return 0x0C;
    case 'n': return 0x0A;
    case 'r': return 0x0D;
    case 't': return 0x09;
    case 'x': return hex_escape(r, 2);
    case 'X': return hex_escape(r, 4);
    case 'c':
        if (r->at >= r->length) return END;
        if ((r->text[r->at] | 0x20) < 'a' || (r->text[r->at] | 0x20) > 'z') return 'c';
        return r->text[r->at++] & 0x1F;
    default: return code;
    }
}

static int32_t unusual_character(Reader *r) {
    for (;;) {
        int32_t code = decode(r);
        if (code == '\\' && (code = escape(r)) >= 0) return code | ESCAPED;
        if (code != SKIPPED) return code;
    }
}

/* The next code point, with ESCAPED set if a backslash made it; or END. */
static inline int32_t next_character(Reader *r) {
    if (r->length - r->at >= 3) {
        const uint8_t *b = r->text + r->at;
        if (b[0] < 0x80 && b[0] != '\\') return r->text[r->at++];
        if (b[0] >= 0xE1 && b[0] <= 0xEC && (b[1] & 0xC0) == 0x80 && (b[2] & 0xC0) == 0x80) {
            r->at += 3;
            return (b[0] & 0x0F) << 12 | (b[1] & 0x3F) << 6 | (b[2] & 0x3F);
        }
    }
    return unusual_character(r);
}

/* ---- Tokens ---- */

typedef struct {
    int kind;       /* HEAD, an arity, or ABSENT for a syrupy character */
    int32_t closer; /* zero for a sugary or syrupy character */
} Role;

static inline Role role_of(int32_t code, int flags) {
    if (code > 0x31EF && code < 0xFF08) return (Role){ABSENT, 0};
    switch (code) {
    case '<': return (Role){HEAD, '>'};
    case 0x3010: case 0x3016: return (Role){HEAD, code + 1};
    case '(': case 0xFF08: case 0xFF5F: return (Role){0, code + 1};
    case '.': case ':': case 0x30FB: return (Role){1, code};
    case '[': case 0xFF3B: return (Role){2, code + 2};
    case 0x301A: return (Role){2, code + 1};
    case '{': return (Role){3, '}'};
    case 0x3014: case 0x3018: return (Role){3, code + 1};
    case ';': case '?': return (Role){0, 0};
    case '$': return (Role){flags & READ_VARIABLES ? 1 : ABSENT, 0};
    case '!': case '/': case '=': case '*': case '@': case '#':
    case 0x2FFE: case 0x2FFF: case 0x303E: return (Role){1, 0};
    case '&': case ',': case '|': case 0x31EF: return (Role){2, 0};
    case 0x2FF2: case 0x2FF3: return (Role){3, 0};
    default: return (Role){code >= 0x2FF0 && code <= 0x2FFD ? 2 : ABSENT, 0};
    }
}

static int32_t alias_of(const uint8_t *text, size_t length, int arity) {
    static const struct { const char *name; int arity; int32_t symbol; } aliases[] = {
        {"anything", 0, '?'},   {"anywhere", 1, '.'},   {"not", 1, '!'},
        {"regex", 1, '/'},      {"equal", 1, '='},      {"unord", 1, '*'},
        {"assoc", 1, '@'},      {"user", 1, '#'},       {"and", 2, '&'},
        {"or", 2, '|'},         {"lr", 2, 0x2FF0},      {"tb", 2, 0x2FF1},
        {"lcr", 3, 0x2FF2},     {"tcb", 3, 0x2FF3},     {"enclose", 2, 0x2FF4},
        {"wrapu", 2, 0x2FF5},   {"wrapd", 2, 0x2FF6},   {"wrapl", 2, 0x2FF7},
        {"wrapul", 2, 0x2FF8},  {"wrapur", 2, 0x2FF9},  {"wrapll", 2, 0x2FFA},
        {"overlap", 2, 0x2FFB},
    };
    for (size_t i = 0; length <= 8 && i < COUNT(aliases); i++)
        if (aliases[i].arity == arity && strlen(aliases[i].name) == length &&
            !memcmp(aliases[i].name, text, length))
            return aliases[i].symbol;
    return ABSENT;
}

/* ---- Sharing ---- */

static inline uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15u;
    return hash ^ hash >> 32;
}

static bool enlarge(Table *table) {
    size_t size = table->size ? table->size * 4 : 64;
    uint32_t *slots = calloc(size, sizeof *slots);
    if (!slots) return false;
    free(table->slots);
    *table = (Table){slots, size};
    return true;
}

size_t string_slot(const Table *table, const uint8_t *pool, const int64_t *bounds,
                   const uint8_t *text, size_t length, uint32_t seed) {
    uint64_t hash = mix(seed, length), word;
    size_t i = 0;
    for (; i + 8 <= length; i += 8) {
        memcpy(&word, text + i, 8);
        hash = mix(hash, word);
    }
    for (word = 0; i < length; i++) word = word << 8 | text[i];
    for (size_t slot = (size_t)mix(mix(hash, word), 0);; slot++) {
        uint32_t held = table->slots[slot &= table->size - 1];
        if (!held || ((size_t)(bounds[held] - bounds[held - 1]) == length &&
                      !memcmp(pool + bounds[held - 1], text, length)))
            return slot;
    }
}

static uint32_t *pooled_slot(Reader *r, size_t start, size_t end) {
    return r->string_table.slots + string_slot(&r->string_table, r->pool.items,
        r->pool_bounds.items, r->pool.items + start, end - start, r->seed);
}

/* Numbers the string at the end of the pool, and drops that copy if it is not the first. */
static int32_t share_string(Reader *r, size_t start) {
    if (!RESERVE(r->pool_bounds, 2)) return ABSENT;
    if (!r->pool_bounds.count) r->pool_bounds.items[r->pool_bounds.count++] = 0;
    int64_t *bounds = r->pool_bounds.items;
    if (r->pool_bounds.count * 2 > r->string_table.size) {
        if (!enlarge(&r->string_table)) return ABSENT;
        for (size_t i = 1; i < r->pool_bounds.count; i++)
            *pooled_slot(r, (size_t)bounds[i - 1], (size_t)bounds[i]) = (uint32_t)i;
    }
    uint32_t *slot = pooled_slot(r, start, r->pool.count);
    if (*slot) {
        r->pool.count = start;
    } else {
        *slot = (uint32_t)r->pool_bounds.count;
        bounds[r->pool_bounds.count++] = (int64_t)r->pool.count;
    }
    return FIRST_POOLED + (int32_t)*slot - 1;
}

static inline uint64_t pair(int32_t high, int32_t low) {
    return (uint64_t)(uint32_t)high << 32 | (uint32_t)low;
}

static inline uint32_t *node_slot(const Reader *r, const Shape *s) {
    uint64_t hash = mix(r->seed, pair(s->head, s->label));
    hash = mix(mix(hash, pair(s->child[0], s->child[1])), (uint32_t)s->child[2]);
    for (size_t slot = (size_t)hash;; slot++) {
        uint32_t *held = r->node_table.slots + (slot & (r->node_table.size - 1));
        if (!*held) return held;
        const Shape *t = &r->nodes.items[*held - 1].shape;
        if (t->head == s->head && t->label == s->label && t->child[0] == s->child[0] &&
            t->child[1] == s->child[1] && t->child[2] == s->child[2])
            return held;
    }
}

int32_t reader_find(const Reader *r, const Shape *shape) {
    uint32_t held = r->nodes.count ? *node_slot(r, shape) : 0;
    return held <= r->nodes.count ? (int32_t)held - 1 : ABSENT; /* past it: of a broken entry */
}

static inline Node measured(const Reader *r, const Shape *shape) {
    Node node = {*shape, 1, 0};
    for (int i = 0; i < (shape->label & 3); i++) {
        const Node *child = r->nodes.items + shape->child[i];
        node.size += child->size;
        if (child->height >= node.height) node.height = child->height + 1;
    }
    return node;
}

static inline int32_t share_node(Reader *r, const Shape *shape) {
    if (r->nodes.count * 3 >= r->node_table.size) {
        if (!enlarge(&r->node_table)) return ABSENT;
        for (size_t i = 0; i < r->nodes.count; i++)
            *node_slot(r, &r->nodes.items[i].shape) = (uint32_t)i + 1;
    }
    uint32_t *slot = node_slot(r, shape);
    if (!*slot) {
        if (!RESERVE(r->nodes, 1)) return ABSENT;
        r->nodes.items[r->nodes.count++] = measured(r, shape);
        *slot = (uint32_t)r->nodes.count;
    }
    return (int32_t)*slot - 1;
}

static inline size_t precedent_count(const Reader *r) { return r->length / BYTES_A_PRECEDENT + 1; }

/* Dictionaries spell a component out in full wherever it occurs, which is most of their text. */
static inline Precedent *precedent_for(const Reader *r, int32_t head) {
    uint64_t hash = (uint32_t)head * 0x9E3779B9u;
    return r->precedents + (hash * precedent_count(r) >> 32);
}

/* Skips the subtree that follows, if it is spelled as the last one with this head was. */
static inline int32_t follow_precedent(Reader *r, int32_t head) {
    const Precedent *known = precedent_for(r, head);
    if (!known->length || known->length > r->length - r->at) return ABSENT;
    const Node *node = r->nodes.items + known->node;
    if (node->shape.head != head || r->open.count + (size_t)node->height > r->max_depth ||
        memcmp(r->text + known->start, r->text + r->at, known->length))
        return ABSENT;
    r->at += known->length;
    return known->node;
}

static inline void set_precedent(Reader *r, const OpenNode *closed, int32_t node) {
    if (closed->shape.head == ABSENT || r->text[r->at - 1] == 'c') return; /* \c looks ahead */
    *precedent_for(r, closed->shape.head) =
        (Precedent){(uint32_t)closed->start, (uint32_t)(r->at - closed->start), node};
}

/* ---- Trees ---- */

/* The first character never closes a string, since no string is empty. */
static inline ReadStatus read_string(Reader *r, Role role, int32_t *string) {
    int32_t first = next_character(r);
    int32_t code = first == END ? END : next_character(r);
    if (code == END) return READ_CUT_IN_STRING;
    *string = first & ~ESCAPED;
    if (code == role.closer) return READ_DONE;

    size_t start = r->pool.count;
    if (!RESERVE(r->pool, 4)) return READ_NO_MEMORY;
    r->pool.count += encode_utf8((uint32_t)*string, r->pool.items + start);
    for (; code != role.closer; code = next_character(r)) {
        if (code == END) {
            r->pool.count = start;
            return READ_CUT_IN_STRING;
        }
        if (!RESERVE(r->pool, 4)) return READ_NO_MEMORY;
        r->pool.count += encode_utf8((uint32_t)(code & ~ESCAPED), r->pool.items + r->pool.count);
    }
    *string = r->flags & READ_ALIASES
        ? alias_of(r->pool.items + start, r->pool.count - start, role.kind) : ABSENT;
    if (*string != ABSENT) r->pool.count = start;
    else *string = share_string(r, start);
    return *string == ABSENT ? READ_NO_MEMORY : READ_DONE;
}

static ReadStatus read_entry(Reader *r, Entry *entry, Shape *root) {
    int32_t head = ABSENT;
    r->open.count = 0;
    for (;;) {
        r->fault = r->at;
        if (r->at - (size_t)entry->start > r->max_entry) return READ_TOO_LONG;
        int32_t code = next_character(r);
        if (code == END)
            return head != ABSENT ? READ_CUT_AFTER_HEAD
                 : r->open.count ? READ_CUT_IN_TREE : READ_CUT_IN_CHARACTER;
        if (code <= ' ') continue;

        Role role = role_of(code, r->flags);
        int32_t string = code & ~ESCAPED;
        if (head != ABSENT && role.kind == HEAD) return READ_HEAD_AFTER_HEAD;
        if (head != ABSENT && role.kind == ABSENT) return READ_SYRUP_AFTER_HEAD;
        if (role.closer) {
            ReadStatus status = read_string(r, role, &string);
            if (status != READ_DONE) return status;
        }

        int32_t node;
        if (role.kind == HEAD) {
            if (!r->open.count) entry->is_notice = code == NOTICE_BRACKET;
            node = r->open.count ? follow_precedent(r, string) : ABSENT;
            if (node == ABSENT) {
                head = string;
                continue;
            }
        } else {
            Shape shape = {head, string * 4 + role.kind, {ABSENT, ABSENT, ABSENT}};
            head = ABSENT;
            if (role.kind == ABSENT) {
                shape.head = string;
                shape.label = ';' * 4;
            } else if (role.kind > 0) {
                if (r->open.count >= r->max_depth) return READ_TOO_DEEP;
                if (!RESERVE(r->open, 1)) return READ_NO_MEMORY;
                r->open.items[r->open.count++] = (OpenNode){shape, 0, r->fault};
                continue;
            }
            if (!r->open.count) return *root = shape, READ_DONE;
            node = share_node(r, &shape);
        }
        for (;;) {
            if (node == ABSENT) return READ_NO_MEMORY;
            OpenNode *parent = r->open.items + r->open.count - 1;
            parent->shape.child[parent->filled++] = node;
            if (parent->filled < (parent->shape.label & 3)) break;
            if (!--r->open.count) return *root = parent->shape, READ_DONE;
            node = share_node(r, &parent->shape);
            set_precedent(r, parent, node);
        }
    }
}

ReadStatus reader_run(Reader *r, size_t pause) {
    if (!r->precedents && !(r->precedents = calloc(precedent_count(r), sizeof(Precedent))))
        return READ_NO_MEMORY;
    for (;;) {
        while (r->at < r->length && r->text[r->at] <= ' ') r->at++;
        r->consumed = r->at;
        if (r->at == r->length || (r->flags & READ_ONE_TREE && r->entries.count)) return READ_DONE;
        if (r->at > pause) return READ_PAUSED;
        if (!RESERVE(r->entries, 1) || !RESERVE(r->roots, 1)) return READ_NO_MEMORY;

        Entry entry = {(int32_t)r->at, 0};
        Shape root;
        size_t nodes_before = r->nodes.count;
        ReadStatus status = read_entry(r, &entry, &root);
        if (status != READ_NO_MEMORY && r->at - r->consumed > r->max_entry) status = READ_TOO_LONG;
        if (status != READ_DONE) {
            r->nodes.count = nodes_before;
            return status;
        }
        r->entries.items[r->entries.count++] = entry;
        r->roots.items[r->roots.count++] = measured(r, &root);
    }
}

void reader_free(Reader *r) {
    free(r->nodes.items);
    free(r->roots.items);
    free(r->entries.items);
    free(r->pool.items);
    free(r->pool_bounds.items);
    free(r->open.items);
    free(r->precedents);
    free(r->node_table.slots);
    free(r->string_table.slots);
}
