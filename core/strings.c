#include "core/strings.h"

#include <stdio.h>
#include <string.h>

bool wf_starts_with_word(const char *text, const char *word)
{
    for (; *word; text++, word++)
        if (wf_lower(*text) != wf_lower(*word))
            return false;
    return true;
}

bool wf_same_word(const char *a, const char *b)
{
    return wf_starts_with_word(a, b) && a[strlen(b)] == '\0';
}

size_t wf_utf8_length(const char *text)
{
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *const byte = (const unsigned char *)text;
    if (byte[0] < 0x80)
        return 1;
    if (byte[0] < 0xC2 || byte[0] > 0xF4)
        return 0;
    const size_t length = byte[0] < 0xE0 ? 2 : byte[0] < 0xF0 ? 3 : 4;
    uint32_t code = byte[0] & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (byte[i] & 0x3Fu);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < LEAST[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

static bool is_control(const char *text)
{
    const unsigned char *const byte = (const unsigned char *)text;
    return byte[0] < 0x20 || byte[0] == 0x7F || (byte[0] == 0xC2 && byte[1] < 0xA0);
}

void wf_copy_printable(char *to, size_t size, const char *text)
{
    size_t used = 0;
    while (*text) {
        const size_t length = wf_utf8_length(text);
        const bool kept = length > 0 && !is_control(text);
        if (used + (kept ? length : 1) >= size)
            break;
        if (kept) {
            memcpy(to + used, text, length);
            used += length;
        } else {
            to[used++] = wf_is_space(*text) ? ' ' : '?';
        }
        text += length ? length : 1;
    }
    to[used] = '\0';
}

void wf_append_listed(char *list, size_t size, const char *item)
{
    const size_t used = strlen(list);
    (void)snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}

const char *wf_path_name(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *wf_path_extension(const char *path)
{
    const char *const dot = strrchr(wf_path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

uint32_t wf_hash(uint32_t hash, const void *bytes, size_t size)
{
    const unsigned char *const byte = bytes;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ byte[i]) * 16777619u;
    return hash;
}
