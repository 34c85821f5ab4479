/* Binary STL of the part, in the part's frame. */
#include "postproc/print.h"

static void put_word(wf_sink *sink, uint32_t word)
{
    const uint8_t little_endian[4] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                                      (uint8_t)(word >> 24)};
    wf_put_bytes(sink, little_endian, sizeof little_endian);
}

static void put_vector(wf_sink *sink, vec3s v)
{
    uint32_t words[3];
    memcpy(words, v.raw, sizeof words);
    for (int i = 0; i < 3; i++)
        put_word(sink, words[i]);
}

wf_status wf_write_stl(const wf_print *print, const char *path, wf_outputs *outputs)
{
    static const char HEADER[80] = "Weft part, in millimetres";
    const wf_mesh *const mesh = &print->part->shape;
    if (mesh->triangles.count == 0)
        return WF_FAIL(&outputs->ctx->error, WF_ERR_USAGE, WF_IN_FILE(path),
                       "this job has a toolpath but no solid to write as STL" WF_HINT
                       "leave this output out");
    wf_sink *sink;
    WF_TRY(wf_outputs_open(outputs, path, &sink));
    wf_put_bytes(sink, HEADER, sizeof HEADER);
    put_word(sink, (uint32_t)mesh->triangles.count);
    for (size_t i = 0; i < mesh->triangles.count; i++) {
        const uint32_t *const corner = mesh->triangles.at[i].corner;
        const vec3s a = mesh->vertices.at[corner[0]], b = mesh->vertices.at[corner[1]],
                    c = mesh->vertices.at[corner[2]];
        put_vector(sink,
                   glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a))));
        put_vector(sink, a);
        put_vector(sink, b);
        put_vector(sink, c);
        wf_put_bytes(sink, "\0", 2);
    }
    return WF_OK;
}
