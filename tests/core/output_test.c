#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/io/output.h"
#include "tests/support/testing.h"

static void draft(wf_outputs *outputs, const char *path, const char *text)
{
    wf_sink *sink;
    assert_ok(wf_outputs_open(outputs, path, &sink));
    wf_put(sink, text);
}

static void assert_no_drafts(void)
{
    glob_t found;
    ck_assert_int_eq(glob(".weft-*", 0, NULL, &found), GLOB_NOMATCH);
}

START_TEST(a_commit_replaces_adds_and_removes_at_once)
{
    write_file("old", "old");
    write_file("stale", "stale");
    ck_assert(symlink("old", "link") == 0);
    wf_outputs outputs = {.ctx = &ctx};
    draft(&outputs, "link", "new");
    draft(&outputs, "a/b/added", "added");
    assert_ok(wf_outputs_remove(&outputs, "stale"));
    ck_assert(strcmp(read_file("old"), "old") == 0 && file_exists("stale"));
    assert_ok(wf_outputs_commit(&outputs));
    wf_outputs_free(&outputs);
    ck_assert_str_eq(read_file("old"), "new");
    ck_assert_str_eq(read_file("a/b/added"), "added");
    ck_assert(!file_exists("stale"));
    assert_no_drafts();
}
END_TEST

START_TEST(a_full_disk_leaves_everything_as_it_was)
{
    write_file("old", "old");
    wf_outputs outputs = {.ctx = &ctx};
    draft(&outputs, "old", "new");
    draft(&outputs, "made/large", format("%0200000d", 0));
    struct rlimit before, small;
    ck_assert(getrlimit(RLIMIT_FSIZE, &before) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    small = (struct rlimit){100000, before.rlim_max};
    wf_put(outputs.sink, "more");
    ck_assert(setrlimit(RLIMIT_FSIZE, &small) == 0);
    wf_status status = wf_outputs_commit(&outputs);
    ck_assert(setrlimit(RLIMIT_FSIZE, &before) == 0);
    wf_outputs_free(&outputs);
    ck_assert_int_eq(status, WF_ERR_SYSTEM);
    ck_assert_str_eq(read_file("old"), "old");
    ck_assert(!file_exists("made"));
    assert_no_drafts();
}
END_TEST

START_TEST(a_failure_half_way_through_the_commit_is_rolled_back)
{
    write_file("first", "old");
    wf_outputs outputs = {.ctx = &ctx};
    draft(&outputs, "first", "new");
    draft(&outputs, "second", "new");
    draft(&outputs, "third", "new");
    ck_assert(unlink(outputs.files.at[2].draft) == 0);
    ck_assert_int_eq(wf_outputs_commit(&outputs), WF_ERR_SYSTEM);
    wf_outputs_free(&outputs);
    ck_assert_str_eq(read_file("first"), "old");
    ck_assert(!file_exists("second"));
    assert_no_drafts();
}
END_TEST

START_TEST(inputs_folders_and_repeats_are_not_outputs)
{
    ck_assert(WF_PUSH(ctx.inputs, write_file("input", "kept")) && link("input", "alias") == 0 &&
              mkdir("folder", 0700) == 0);
    wf_outputs outputs = {.ctx = &ctx};
    wf_sink *sink;
    draft(&outputs, "once", "");
    const char *refused[] = {"./input", "alias", "folder", "folder/../once"};
    for (size_t i = 0; i < WF_COUNT(refused); i++)
        ck_assert_int_eq(wf_outputs_open(&outputs, refused[i], &sink), WF_ERR_USAGE);
    wf_outputs_free(&outputs);
}
END_TEST

SUITE("output", a_commit_replaces_adds_and_removes_at_once, a_full_disk_leaves_everything_as_it_was,
      a_failure_half_way_through_the_commit_is_rolled_back,
      inputs_folders_and_repeats_are_not_outputs)
