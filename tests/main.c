#include <unistd.h>

#include "tests/support/testing.h"

static SRunner *runner;

void add_suite(const char *name, const TTest *const *tests)
{
    if (!runner)
        runner = srunner_create(NULL);
    Suite *suite = suite_create(name);
    TCase *group = tcase_create(name);
    tcase_add_checked_fixture(group, enter_test, leave_test);
    tcase_set_timeout(group, 120); /* only there to end a hang */
    for (; *tests; tests++)
        tcase_add_test(group, *tests);
    suite_add_tcase(suite, group);
    srunner_add_suite(runner, suite);
}

int main(void)
{
    if (!getenv("WEFT") || !file_exists("samples")) {
        (void)fputs("run the tests with 'make test', from the project's root\n", stderr);
        return 2;
    }
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner), run = srunner_ntests_run(runner);
    srunner_free(runner);
    printf("%d passed, %d failed\n", run - failed, failed);
    return failed || !run;
}
