/* One hash table holds every name: the system's, each module's, and those of the running calls. */
#include "core/strings.h"
#include "core/suggest.h"
#include "postproc/rapid/read/reader.h"

enum { BUCKETS = 1 << 17, SYMBOL_STEPS = 8, MOST_OFFERED = 5000 };

static wf_symbol **bucket_of(const wf_reader *r, const wf_name *name)
{
    wf_name lower;
    size_t length = 0;
    for (; name->text[length]; length++)
        lower.text[length] = wf_lower(name->text[length]);
    return &r->buckets[wf_hash(WF_HASH_START, lower.text, length) % BUCKETS];
}

wf_status wf_symbols_start(wf_reader *r)
{
    r->buckets = calloc(BUCKETS, sizeof(wf_symbol *));
    return r->buckets ? WF_OK : WF_OUT_OF_MEMORY(&r->ctx->error);
}

/* How near a symbol is to the current scope, which hides those further off; 0 if it is unseen. */
static int nearness(const wf_reader *r, const wf_symbol *symbol)
{
    if (symbol->frame)
        return symbol->frame == r->now.frame ? 4 : 0;
    if (symbol->module == &r->system)
        return 1;
    if (r->now.module == &r->system)
        return 0;
    return symbol->module == r->now.module ? 3 : symbol->hidden ? 0 : 2;
}

wf_symbol *wf_symbol_find(wf_reader *r, const wf_name *name)
{
    wf_symbol *best = NULL;
    int nearest = 0;
    for (wf_symbol *symbol = *bucket_of(r, name); symbol && nearest < 4;
         symbol = symbol->next_in_bucket) {
        const int near = nearness(r, symbol);
        r->steps.done++;
        if (near > nearest && wf_same_word(symbol->name.text, name->text)) {
            best = symbol;
            nearest = near;
        }
    }
    return best;
}

static bool clash(const wf_symbol *a, const wf_symbol *b, const wf_module *system)
{
    if (a->frame != b->frame || !wf_same_word(a->name.text, b->name.text))
        return false;
    return a->module == b->module || (!a->hidden && !b->hidden && b->module != system);
}

/* `hidden` lets the counter of a FOR hide another name of its routine. */
wf_status wf_symbol_add(wf_reader *r, const wf_name *name, wf_symbol_kind kind, bool hidden,
                        wf_symbol **out)
{
    wf_module *const module = r->now.module;
    wf_symbol **const bucket = bucket_of(r, name);
    const wf_symbol made = {.name = *name,
                            .kind = kind,
                            .module = module,
                            .hidden = hidden,
                            .frame = r->now.frame,
                            .next_in_bucket = *bucket,
                            .next = r->now.frame ? r->locals : NULL,
                            .line = r->now.last_line,
                            .type = &WF_ANY_TYPE};
    const bool may_clash = !r->running && module != &r->system && !(made.frame && hidden);
    for (const wf_symbol *other = *bucket; other && may_clash; other = other->next_in_bucket)
        if (clash(&made, other, &r->system))
            return WF_REFUSE_AT(r, ((wf_place){module->file, made.line}),
                                "'%s' is already declared at %.200s:%ld" WF_HINT
                                "rename one of them, or in different modules make one LOCAL",
                                name->text, other->module->file, other->line);
    wf_symbol *const symbol = malloc(sizeof *symbol);
    if (!symbol)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    *symbol = made;
    *out = *bucket = symbol;
    r->steps.done += SYMBOL_STEPS;
    if (made.frame) {
        r->locals = symbol;
    } else {
        *(module->last ? &module->last->next : &module->first) = symbol;
        module->last = symbol;
    }
    return WF_OK;
}

wf_status wf_symbol_allocate(wf_reader *r, wf_symbol *datum)
{
    const size_t size = datum->type->size;
    if (size > WF_MOST_RAPID_VALUES - r->values)
        return WF_REFUSE(
            r, "with '%s', the data pass the limit of %d numbers" WF_HINT "use smaller arrays",
            datum->name.text, WF_MOST_RAPID_VALUES);
    datum->at = calloc(size, sizeof *datum->at);
    if (!datum->at)
        return WF_OUT_OF_MEMORY(&r->ctx->error);
    datum->owned = size;
    r->values += size;
    r->steps.done += size / 4;
    return WF_OK;
}

static void unlink_symbol(const wf_reader *r, const wf_symbol *symbol)
{
    wf_symbol **link = bucket_of(r, &symbol->name);
    while (*link != symbol)
        link = &(*link)->next_in_bucket;
    *link = symbol->next_in_bucket;
}

/* Returns the next in its list. */
static wf_symbol *release(wf_reader *r, wf_symbol *symbol)
{
    wf_symbol *const next = symbol->next;
    r->values -= symbol->owned;
    if (symbol->owned)
        free(symbol->at);
    free(symbol->shapes);
    free(symbol);
    return next;
}

void wf_symbol_drop(wf_reader *r, wf_symbol *local)
{
    wf_symbol **link = &r->locals;
    while (*link != local)
        link = &(*link)->next;
    unlink_symbol(r, local);
    *link = release(r, local);
}

void wf_symbols_drop(wf_reader *r, const wf_symbol *mark)
{
    while (r->locals != mark)
        wf_symbol_drop(r, r->locals);
}

/* The data and types stay, since a parameter or another module's datum may still refer to them. */
void wf_symbols_unlink(wf_reader *r, const wf_module *module)
{
    for (const wf_symbol *symbol = module->first; symbol; symbol = symbol->next)
        unlink_symbol(r, symbol);
}

static void release_list(wf_reader *r, wf_symbol *symbol)
{
    while (symbol)
        symbol = release(r, symbol);
}

void wf_symbols_free(wf_reader *r)
{
    release_list(r, r->locals);
    release_list(r, r->system.first);
    for (const wf_module *module = r->modules; module; module = module->older)
        release_list(r, module->first);
    free(r->buckets);
}

static void offer_list(const wf_reader *r, const wf_symbol *symbol, wf_symbol_kind kind,
                       wf_suggestion *suggestion)
{
    for (size_t seen = 0; symbol && seen < MOST_OFFERED; symbol = symbol->next, seen++)
        if (symbol->kind == kind && nearness(r, symbol))
            wf_suggestion_offer(suggestion, symbol->name.text);
}

void wf_report_unknown(wf_reader *r, const wf_name *name, wf_symbol_kind kind)
{
    static const char *const WHAT[] = {"name", "type", "instruction", "function", "trap", "label"};
    const char first = wf_lower(name->text[0]);
    if (kind == WF_SYMBOL_DATUM && (first == 'v' || first == 'z') && wf_is_digit(name->text[1])) {
        (void)WF_REFUSE(r, "unknown name '%s'" WF_HINT "it is not predefined; declare it as a %s",
                        name->text, first == 'v' ? "speeddata" : "zonedata");
        return;
    }
    wf_suggestion suggestion = {.typed = name->text};
    if (r->replay->fault_counts[WF_FAULT_SYNTAX] < WF_MOST_LISTED_FAULTS) { /* else never shown */
        offer_list(r, r->locals, kind, &suggestion);
        for (const wf_module *module = r->modules; module; module = module->older)
            offer_list(r, module->loaded ? module->first : NULL, kind, &suggestion);
        offer_list(r, r->system.first, kind, &suggestion);
    }
    if (suggestion.nearest && suggestion.distance <= 1 + strlen(name->text) / 4)
        (void)WF_REFUSE(r, "unknown %s '%s'" WF_HINT "did you mean '%s'?", WHAT[kind], name->text,
                        suggestion.nearest);
    else
        (void)WF_REFUSE(r,
                        "unknown %s '%s'" WF_HINT
                        "declare it, or simulate a .pgf that also lists the module that does",
                        WHAT[kind], name->text);
}
