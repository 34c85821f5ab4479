/* String helpers that do not depend on the locale. */
#ifndef WF_CORE_STRINGS_H
#define WF_CORE_STRINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool wf_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool wf_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool wf_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char wf_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline const char *wf_skip_space(const char *text)
{
    while (wf_is_space(*text))
        text++;
    return text;
}

/** These two ignore the case of ASCII letters. */
bool wf_same_word(const char *a, const char *b);
bool wf_starts_with_word(const char *text, const char *word);

/** Bytes in the well-formed UTF-8 character that starts the NUL-ended text, or 0. */
size_t wf_utf8_length(const char *text);

/** Copies as much as fits, as valid UTF-8 with no control character: safe on a terminal. */
void wf_copy_printable(char *to, size_t size, const char *text);

/** Appends item to a comma-separated list, as far as it fits. */
void wf_append_listed(char *list, size_t size, const char *item);

/** The name after the last slash, and the extension with its dot ("" if there is none). */
const char *wf_path_name(const char *path);
const char *wf_path_extension(const char *path);

/** FNV-1a. Start from WF_HASH_START, and feed each result back in. */
#define WF_HASH_START 2166136261u
uint32_t wf_hash(uint32_t hash, const void *bytes, size_t size);

#endif
