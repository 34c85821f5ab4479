/* RAPID's words, one at a time. A lexer is a plain value: a copy marks a place to come back to. */
#ifndef WF_POSTPROC_RAPID_READ_LEXER_H
#define WF_POSTPROC_RAPID_READ_LEXER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#define WF_RAPID_KEYWORDS(X) \
    X(ALIAS) X(AND) X(BACKWARD) X(CASE) X(CONNECT) X(CONST) X(DEFAULT) X(DIV) X(DO) X(ELSE) \
    X(ELSEIF) X(ENDFOR) X(ENDFUNC) X(ENDIF) X(ENDMODULE) X(ENDPROC) X(ENDRECORD) X(ENDTEST) \
    X(ENDTRAP) X(ENDWHILE) X(ERROR) X(EXIT) X(FALSE) X(FOR) X(FROM) X(FUNC) X(GOTO) X(IF) \
    X(INOUT) X(LOCAL) X(MOD) X(MODULE) X(NOSTEPIN) X(NOT) X(NOVIEW) X(OR) X(PERS) X(PROC) \
    X(RAISE) X(READONLY) X(RECORD) X(RETRY) X(RETURN) X(STEP) X(SYSMODULE) X(TEST) X(THEN) \
    X(TO) X(TRAP) X(TRUE) X(TRYNEXT) X(UNDO) X(VAR) X(VIEWONLY) X(WHILE) X(WITH) X(XOR)
/* clang-format on */

#define WF_KEYWORD_TOKEN(word) WF_KEY_##word,

/** A token of one character is that character. */
enum {
    WF_TOKEN_END = 256,
    WF_TOKEN_BAD, /* `problem` says why */
    WF_TOKEN_NAME,
    WF_TOKEN_NUMBER,
    WF_TOKEN_STRING, /* its text has the quotes */
    WF_TOKEN_ASSIGN,
    WF_TOKEN_AT_MOST,
    WF_TOKEN_AT_LEAST,
    WF_TOKEN_UNEQUAL,
    WF_RAPID_KEYWORDS(WF_KEYWORD_TOKEN)
};

typedef struct wf_lexer {
    int token;
    int length;
    const char *text; /* of the token, in a NUL-ended source */
    long line;
    double number;
    const char *problem;
} wf_lexer;

/** At the first token from `text`, which is on that line. */
wf_lexer wf_lexer_at(const char *text, long line);

void wf_lexer_next(wf_lexer *lexer);

/** On to the next word or ';', without the cost of reading the numbers between. */
void wf_lexer_skim(wf_lexer *lexer);

/** The token after this one. */
int wf_lexer_peek(const wf_lexer *lexer);

/** Whether the token is that word, in any case. */
bool wf_lexer_is(const wf_lexer *lexer, const char *word);

/** How a keyword or ":=" is written; NULL for other tokens. */
const char *wf_token_spelling(int token);

#endif
