#include "tests/support/damage.h"
#include "tests/support/meshes.h"

/* An L of three 10 mm squares, 5 mm high. A fan from the first corner would leave the L. */
#define L_VERTICES                                       \
    "20 0 0\n20 10 0\n10 10 0\n10 20 0\n0 20 0\n0 0 0\n" \
    "20 0 5\n20 10 5\n10 10 5\n10 20 5\n0 20 5\n0 0 5\n"
#define L_FACES                                              \
    "6 5 4 3 2 1 0\n6 6 7 8 9 10 11\n4 0 1 7 6\n4 1 2 8 7\n" \
    "4 2 3 9 8\n4 3 4 10 9\n4 4 5 11 10\n4 5 0 6 11\n"
#define PLY_VERTICES "element vertex 12\nproperty float x\nproperty float y\nproperty float32 z\n"
#define PLY_FACES "element face 8\nproperty list uchar int vertex_indices\n"

static const char OFF[] = "OFF\n12 8 0\n" L_VERTICES L_FACES;
static const char PLY[] = "ply\nformat ascii 1.0\ncomment end_header\n" PLY_VERTICES PLY_FACES
                          "end_header\n" L_VERTICES L_FACES;

static void assert_l(const char *path, const char *text, const char *warning)
{
    assert_solid(write_file(path, text), 12, 2 * 300 + 80 * 5, 300 * 5, warning);
}

typedef struct packed {
    char bytes[1024];
    size_t size;
    bool big_endian;
} packed;

static void put(packed *file, uint64_t bits, size_t size)
{
    for (size_t i = 0; i < size; i++)
        file->bytes[file->size++] = (char)(bits >> 8 * (file->big_endian ? size - 1 - i : i));
}

/* A right-angled tetrahedron with legs of 10, 20 and 30 mm, the first from x = -4 to 6. Its data
 * starts with the byte of a line feed. */
static packed binary_ply(bool big_endian, const char *line_end)
{
    static const int FACES[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    packed file = {.big_endian = big_endian};
    file.size =
        (size_t)sprintf(file.bytes,
                        "ply\nformat binary_%s_endian 1.0\nelement vertex 4\nproperty uint8 red\n"
                        "property double z\nproperty short x\nproperty float y\nelement edge 1\n"
                        "property list int ushort ends\nelement face 4\n"
                        "property list ushort uint vertex_index\nproperty char flag\nend_header%s",
                        big_endian ? "big" : "little", line_end);
    for (int i = 0; i < 4; i++) {
        put(&file, '\n', 1);
        put(&file, i == 3 ? 0x403E000000000000 : 0, 8); /* 30.0 */
        put(&file, (uint64_t)(i == 1 ? 6 : -4), 2);
        put(&file, i == 2 ? 0x41A00000 : 0, 4); /* 20.0f */
    }
    put(&file, 2, 4);
    put(&file, 0, 4);
    for (int i = 0; i < 4; i++) {
        put(&file, 3, 2);
        for (int corner = 0; corner < 3; corner++)
            put(&file, (uint64_t)FACES[i][corner], 4);
        put(&file, 0xFF, 1);
    }
    return file;
}

START_TEST(ply_text_may_order_its_elements_freely)
{
    assert_l("a.ply", PLY, NULL);
    assert_l("a.stl", PLY, NULL);
    assert_l("a.ply", replaced(PLY, "7 6\n4 1 2 8 7", "7 6 .5\n4 1 2 8 7 .5"), "more values");
    assert_l("a.ply", format("\xEF\xBB\xBF%s\n\n", PLY), NULL);
    assert_l("a.ply", format("%s3 0 1 2\n", PLY), "goes on");
    assert_l("a.PLY",
             "ply\r\nformat ascii 1.0\r\n" PLY_FACES "element empty 4000000000\nelement note 1\n"
             "property float n\n" PLY_VERTICES "end_header\r\n" L_FACES "nan\n" L_VERTICES,
             NULL);
}
END_TEST

START_TEST(binary_ply_is_read_in_both_byte_orders)
{
    for (int i = 0; i < 4; i++) {
        packed file = binary_ply(i & 1, i & 2 ? "\r\n" : "\n");
        /* By de Gua's theorem the slanted face has 350 mm², from 100, 150 and 300. */
        assert_solid(write_bytes("a.ply", file.bytes, file.size), 4, 900, 1000, NULL);
        assert_solid(write_bytes("a.ply", file.bytes, file.size + 3), 4, 900, 1000, "goes on");
        assert_bad(write_bytes("a.ply", file.bytes, file.size - 1), 0,
                   format("face 3, at byte %zu: the file ends", file.size - 15));
        memset(file.bytes + file.size - 72, 0xFF, 4); /* the last vertex's y */
        assert_bad(write_bytes("a.ply", file.bytes, file.size), 0, "nan");
    }
}
END_TEST

static void assert_bad_edit(const char *text, const char *old, const char *new, long line,
                            const char *words)
{
    assert_bad(write_file(text == PLY ? "a.ply" : "a.off", replaced(text, old, new)), line, words);
}

START_TEST(ply_faults_name_their_line)
{
    assert_bad_edit(PLY, "ply", "%PDF", 1, "'%PDF'");
    assert_bad_edit(PLY, "ascii", "binary", 2, "'binary'");
    assert_bad_edit(PLY, "vertex 12", "vertex 4000000000", 4, "too few");
    assert_bad_edit(PLY, "vertex 12", "vertex -1", 4, "'-1'");
    assert_bad_edit(PLY, "vertex 12", "vertex 13", 23, "more values");
    assert_bad_edit(PLY, "float y", "half y", 6, "'half'");
    assert_bad_edit(PLY, "float y", "float w", 0, "property y");
    assert_bad_edit(PLY, "face 8", "face 0", 0, "point cloud");
    assert_bad_edit(PLY, "face 8", "face 9", 30, "ends before");
    assert_bad_edit(PLY, "20 10 0", "20 1,5 0", 12, "'1,5'");
    assert_bad_edit(PLY, "20 10 0", "20 10", 12, "fewer values");
    assert_bad_edit(PLY, "4 0 1 7", "4 0 1 12", 25, "vertex 12");
    assert_bad_edit(PLY, "4 0 1 7", "4 0 1 -7", 25, "-7");
    assert_bad_edit(PLY, "4 0 1 7 6", "2 0 1", 25, "2 corners");
}
END_TEST

START_TEST(off_comes_with_many_headers)
{
    const char *const heads[] = {"OFF\n12 8 0",  "OFF 12 8 18",
                                 "OFF12 8 0",    "12 8",
                                 "NOFF\r12 8 0", "# an L\n\nSTCNOFF # all\n\n12 8 0 # counts"};
    for (size_t i = 0; i < WF_COUNT(heads); i++)
        assert_l("a.off", replaced(OFF, "OFF\n12 8 0", heads[i]), NULL);
    assert_l("a.obj", replaced(replaced(OFF, "20 0 0", "20 0 0 1 .5 0 1"), "7 6", "7 6 255 0 0"),
             NULL);
    assert_l("a.off", format("%s3 0 1 2", OFF), "goes on");
}
END_TEST

START_TEST(off_faults_name_their_line)
{
    assert_bad_edit(OFF, "OFF", "4OFF", 1, "three dimensions");
    assert_bad_edit(OFF, "OFF", "OFF BINARY", 0, "binary OFF");
    assert_bad_edit(OFF, "12 8", "12 4000000000", 2, "too short");
    assert_bad_edit(OFF, "12 8", "12 9", 22, "ends after 20");
    assert_bad_edit(OFF, "20 10 0", "20 inf 0", 4, "'inf'");
    assert_bad_edit(OFF, "4 0 1 7", "4 0 1 12", 17, "vertex 12");
    assert_bad_edit(OFF, "4 0 1 7", "4 0 1 7.5", 17, "'7.5'");
    assert_bad_edit(OFF, "4 0 1 7", "5 0 1 7", 17, "fewer corners");
}
END_TEST

START_TEST(damaged_ply_and_off_are_read_or_refused)
{
    const packed file = binary_ply(true, "\n");
    assert_survives_damage("a.ply", file.bytes, file.size, 500, read_soundly);
    assert_survives_damage("a.ply", PLY, strlen(PLY), 500, read_soundly);
    assert_survives_damage("a.off", OFF, strlen(OFF), 500, read_soundly);
}
END_TEST

SUITE("mesh_formats", ply_text_may_order_its_elements_freely,
      binary_ply_is_read_in_both_byte_orders, ply_faults_name_their_line,
      off_comes_with_many_headers, off_faults_name_their_line,
      damaged_ply_and_off_are_read_or_refused)
