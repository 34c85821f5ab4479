#include "postproc/rapid/header.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "core/number.h"

typedef struct header {
    char text[1024];
} header;

/* Empty if the file cannot be read, or is a pipe, which only its real reader may drain. */
static header header_of(const char *path)
{
    header head = {{0}};
    struct stat status;
    FILE *const file =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (file) {
        head.text[fread(head.text, 1, sizeof head.text - 1, file)] = '\0';
        (void)fclose(file);
    }
    return head;
}

bool wf_rapid_header_holds(const char *path, const char *text)
{
    const header head = header_of(path);
    return strstr(head.text, text) != NULL;
}

void wf_rapid_header_bead(const char *path, double *width, double *height)
{
    const header head = header_of(path);
    /* The last such words count, since a user's title comes before them. */
    for (const char *at = head.text; (at = strstr(at, WF_BEAD_IS)); at++) {
        double wide = 0, high = 0;
        const char *const next = wf_number_read(at + strlen(WF_BEAD_IS), '.', &wide);
        if (next && strncmp(next, WF_BEAD_WIDE, strlen(WF_BEAD_WIDE)) == 0 &&
            wf_number_read(next + strlen(WF_BEAD_WIDE), '.', &high) && wide > 0 && wide <= 200 &&
            high > 0 && high <= 200) {
            *width = wide;
            *height = high;
        }
    }
}
