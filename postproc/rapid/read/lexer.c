#include "postproc/rapid/read/lexer.h"

#include <float.h>
#include <string.h>

#include "cells/rapid_text.h"
#include "core/number.h"
#include "core/strings.h"

#define SPELLING(word) #word,

static const char *const KEYWORDS[] = {WF_RAPID_KEYWORDS(SPELLING)}; /* sorted */

enum { LONGEST_KEYWORD = 9, LONGEST_TOKEN = 1000 };

const char *wf_token_spelling(int token)
{
    return token >= WF_KEY_ALIAS      ? KEYWORDS[token - WF_KEY_ALIAS]
           : token == WF_TOKEN_ASSIGN ? ":="
                                      : NULL;
}

static int compare(const char *text, int length, const char *word)
{
    for (int i = 0; i < length; i++) {
        const int order = wf_lower(text[i]) - wf_lower(word[i]);
        if (order)
            return order;
    }
    return -(word[length] != '\0');
}

bool wf_lexer_is(const wf_lexer *lexer, const char *word)
{
    return compare(lexer->text, lexer->length, word) == 0;
}

static int keyword_or_name(const char *text, int length)
{
    if (length == 1)
        return WF_TOKEN_NAME;
    for (int low = 0, high = (int)WF_COUNT(KEYWORDS); low < high;) {
        const int middle = (low + high) / 2, order = compare(text, length, KEYWORDS[middle]);
        if (order == 0)
            return WF_KEY_ALIAS + middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return WF_TOKEN_NAME;
}

static void refuse(wf_lexer *lexer, const char *problem)
{
    lexer->token = WF_TOKEN_BAD;
    lexer->problem = problem;
}

/* A controller takes accented letters in names too. */
static bool starts_name(char c)
{
    return wf_is_letter(c) || (unsigned char)c >= 0x80;
}

static void read_word(wf_lexer *lexer)
{
    const char *const text = lexer->text;
    bool plain = true;
    int length = 0;
    for (; length < LONGEST_TOKEN; length++) {
        if (wf_is_letter(text[length]))
            continue;
        if (!starts_name(text[length]) && !wf_is_digit(text[length]) && text[length] != '_')
            break;
        plain = false;
    }
    lexer->length = length;
    lexer->token =
        plain && length <= LONGEST_KEYWORD ? keyword_or_name(text, length) : WF_TOKEN_NAME;
    if (length > WF_RAPID_NAME_LENGTH)
        refuse(lexer, "a name has at most 32 characters");
}

static void read_number(wf_lexer *lexer)
{
    const char *const text = lexer->text, *end;
    const int base = *text != '0'               ? 10
                     : wf_lower(text[1]) == 'x' ? 16
                     : wf_lower(text[1]) == 'o' ? 8
                     : wf_lower(text[1]) == 'b' ? 2
                                                : 10;
    if (base == 10) {
        end = wf_number_read(text, '.', &lexer->number);
    } else {
        char *after;
        lexer->number = (double)strtoull(text + 2, &after, base);
        end = after > text + 2 && !wf_is_space(text[2]) ? after : NULL;
    }
    lexer->token = WF_TOKEN_NUMBER;
    lexer->length = end ? (int)(end - text) : (int)strspn(text, "0123456789");
    lexer->length += lexer->length == 0;
    if (!end || lexer->number > FLT_MAX)
        refuse(lexer, "this is no number that a num can hold");
}

static void read_string(wf_lexer *lexer)
{
    const char *at = lexer->text + 1;
    while (*at && *at != '\n' && (*at != '"' || at[1] == '"'))
        at += *at == '"' ? 2 : 1;
    lexer->token = WF_TOKEN_STRING;
    lexer->length = (int)(at - lexer->text) + (*at == '"');
    if (*at != '"')
        refuse(lexer, "the string has no closing quote");
}

static void read_sign(wf_lexer *lexer)
{
    const char first = lexer->text[0], second = lexer->text[1];
    lexer->token = first == ':' && second == '='   ? WF_TOKEN_ASSIGN
                   : first == '<' && second == '=' ? WF_TOKEN_AT_MOST
                   : first == '>' && second == '=' ? WF_TOKEN_AT_LEAST
                   : first == '<' && second == '>' ? WF_TOKEN_UNEQUAL
                                                   : first;
    lexer->length = lexer->token == first ? 1 : 2;
}

void wf_lexer_next(wf_lexer *lexer)
{
    const char *at = lexer->text + lexer->length;
    while (wf_is_space(*at) || *at == '!') {
        lexer->line += *at == '\n';
        at += *at == '!' ? strcspn(at, "\n") : 1;
    }
    lexer->text = at;
    if (!*at) {
        lexer->token = WF_TOKEN_END;
        lexer->length = 0;
    } else if (wf_is_digit(*at) || (*at == '.' && wf_is_digit(at[1]))) {
        read_number(lexer);
    } else if (starts_name(*at)) {
        read_word(lexer);
    } else if (*at == '"') {
        read_string(lexer);
    } else {
        read_sign(lexer);
    }
}

void wf_lexer_skim(wf_lexer *lexer)
{
    const char *at = lexer->text + lexer->length;
    for (; *at && !starts_name(*at) && *at != ';' && *at != '"' && *at != '!'; at++)
        lexer->line += *at == '\n';
    *lexer = wf_lexer_at(at, lexer->line);
}

wf_lexer wf_lexer_at(const char *text, long line)
{
    wf_lexer lexer = {.text = text, .line = line};
    wf_lexer_next(&lexer);
    return lexer;
}

int wf_lexer_peek(const wf_lexer *lexer)
{
    wf_lexer ahead = *lexer;
    wf_lexer_next(&ahead);
    return ahead.token;
}
