#include <zip.h>

#include "core/mesh/measure.h"
#include "core/mesh/read.h"
#include "tests/support/damage.h"
#include "tests/support/meshes.h"

#define SCHEMAS "http://schemas.microsoft.com/3dmanufacturing/"
#define BAMBU "Metadata/model_settings.config"
#define PRUSA "Metadata/Slic3r_PE_model.config"

/* A right-angled tetrahedron with legs of 10, 20 and 30: area 900 by de Gua, and volume 1000. */
#define VERTICES                                               \
    "<vertex x='0' y='0' z='0'/><vertex x='1e1' y='0' z='0'/>" \
    "<vertex z='0' y='20' x='0'/><vertex x='0' y='0' z=' 30 ' q:x='9'/>"
#define TRIANGLES                                                      \
    "<triangle v1='0' v2='2' v3='1'/><triangle v1='0' v2='1' v3='3'/>" \
    "<triangle v1='0' v2='3' v3='2'/><triangle v1='1' v2='2' v3='3'/>"
#define MESH "<mesh><vertices>" VERTICES "</vertices>\n<triangles>" TRIANGLES "</triangles></mesh>"
#define SOLID "<object id='1'>" MESH "</object>"
#define ITEM "<item objectid='1'/>"
#define SHIFTED "transform='1 0 0 0 1 0 0 0 1 50 0 0'"

static const char *model(const char *attributes, const char *objects, const char *items)
{
    return format("\xEF\xBB\xBF<?xml version='1.0'?><model xmlns='" SCHEMAS
                  "core/2015/02' xmlns:q='urn:other' "
                  "xmlns:r='" SCHEMAS
                  "production/2015/06' %s>\n<resources><q:object id='1'><mesh/></q:object>%s"
                  "</resources>\n<build>%s</build></model>",
                  attributes, objects, items);
}

static void add_part(zip_t *zip, const char *name, const char *text)
{
    ck_assert_int_ge(zip_file_add(zip, name, zip_source_buffer(zip, text, strlen(text), 0), 0), 0);
}

/* With one more part if `name` is not NULL. */
static const char *pack_with(const char *root, const char *name, const char *text)
{
    zip_t *zip = zip_open("a.3mf", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_part(zip, "3D/root.model", root);
    add_part(zip, "_rels/.rels",
             "<Relationships><Relationship Type='urn:picture' Target='/a.png'/>"
             "<Relationship Type='" SCHEMAS
             "2013/01/3dmodel' Target='/3d/Root.model'/></Relationships>");
    if (name)
        add_part(zip, name, text);
    ck_assert_int_eq(zip_close(zip), 0);
    return "a.3mf";
}

static const char *pack(const char *root)
{
    return pack_with(root, NULL, NULL);
}

static size_t load(const char *path, char *bytes, size_t room)
{
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(bytes, 1, room, file);
    ck_assert(fclose(file) == 0 && size < room);
    return size;
}

static void assert_x_range(const char *path, double low, double high)
{
    wf_mesh mesh;
    assert_ok(wf_mesh_read(&ctx, path, &mesh));
    assert_near(wf_mesh_measure(&mesh).bounds.low.x, low, 1e-6 * high);
    assert_near(wf_mesh_measure(&mesh).bounds.high.x, high, 1e-6 * high);
    wf_mesh_free(&mesh);
}

START_TEST(units_scale_translations_too_and_raise_no_doubt)
{
    const char *const names[] = {"micron", "millimeter", "centimeter", "inch", "foot", "meter"};
    const double mm[] = {0.001, 1, 10, 25.4, 12 * 25.4, 1000};
    for (size_t i = 0; i < WF_COUNT(names); i++)
        assert_x_range(
            pack(model(format("unit='%s'", names[i]), SOLID, "<item objectid='1' " SHIFTED "/>")),
            50 * mm[i], 60 * mm[i]);
    ck_assert_uint_eq(ctx.warnings.count, 0);
}
END_TEST

START_TEST(transforms_apply_from_the_inside_out_and_may_mirror)
{
    /* The shift gives x from 50 to 60 and y to 20; the item then makes x = 100 - y. */
    const char *objects = SOLID "<object id='2'><components><component objectid='1' " SHIFTED
                                "/></components></object>";
    assert_x_range(
        pack(model("", objects, "<item objectid='2' transform='0 1 0 -1 0 0 0 0 1 100 0 0'/>")), 80,
        100);
    assert_solid(
        pack(model("", objects, ITEM "<item objectid='2' transform='-2 0 0 0 2 0 0 0 2 0 0 0'/>")),
        8, 5 * 900, 9 * 1000, NULL);
}
END_TEST

START_TEST(each_part_numbers_its_own_objects)
{
    const char *root = model("requiredextensions=' r '", SOLID,
                             ITEM "<item objectid='1' r:path='/3D/b.model' " SHIFTED "/>");
    assert_solid(
        pack_with(root, "3D/b.model",
                  model("",
                        replaced(replaced(replaced(SOLID, "1e1", "20"), "'20' x", "'40' x"), " 30 ",
                                 "60"),
                        ITEM)),
        8, 5 * 900, 9 * 1000, NULL);
    assert_bad(pack(root), 0, "no part '/3D/b.model'");
    assert_bad(pack_with(root, "3D/b.model",
                         model("",
                               "<object id='1'><components><component objectid='1' "
                               "r:path='/3D/root.model'/></components></object>",
                               "")),
               0, "3D/b.model:2: only the root");
}
END_TEST

static const char *beside_a_solid(const char *type)
{
    return pack(model("", format(SOLID "<object id='2' type='%s'>" MESH "</object>", type),
                      ITEM "<item objectid='2' " SHIFTED "/>"));
}

START_TEST(an_objects_type_decides_whether_it_is_read)
{
    assert_solid(beside_a_solid("model"), 8, 1800, 2000, NULL);
    assert_solid(beside_a_solid("support"), 4, 900, 1000, NULL);
    assert_solid(beside_a_solid("solidsupport"), 4, 900, 1000, NULL);
    assert_solid(beside_a_solid("surface"), 4, 900, 1000, "surface");
    assert_bad(beside_a_solid("other"), 0, "may not use");
    assert_x_range(pack(model("", "<object id='1' type='surface'>" MESH "</object>", ITEM)), 0, 10);
}
END_TEST

START_TEST(bambu_marks_leave_components_out)
{
    const char *root = model(
        "",
        SOLID "<object id='2'><components><component objectid='1'/><component objectid='1' " SHIFTED
              "/></components></object>",
        "<item objectid='2'/>");
    const char *marks = "<config><object id='2'><part id='1' subtype='normal_part'/><part id='1' "
                        "subtype='KIND'/></object></config>";
    const char *const kinds[] = {"modifier_part", "support_blocker", "support_enforcer",
                                 "negative_part"};
    for (size_t i = 0; i < WF_COUNT(kinds); i++) {
        assert_solid(pack_with(root, BAMBU, replaced(marks, "KIND", kinds[i])), 4, 900, 1000,
                     i == 3 ? "not subtracted" : NULL);
        assert_x_range("a.3mf", 0, 10);
    }
    assert_solid(
        pack_with(root, BAMBU, replaced(marks, "1' subtype='KIND", "7' subtype='modifier_part")), 8,
        1800, 2000, "fits nothing");
    assert_bad(pack_with(root, BAMBU, marks), 0, "KIND");
}
END_TEST

START_TEST(prusa_marks_leave_triangles_out)
{
    const char *root = replaced(model("", SOLID, ITEM), "</triangles>", TRIANGLES "</triangles>");
    const char *marks =
        "<config><object id='1'><volume firstid='0' lastid='3'/><volume firstid='4' lastid='7'>"
        "<metadata key='volume_type' value='KIND'/></volume></object></config>";
    const char *const kinds[] = {"ParameterModifier", "SupportBlocker", "SupportEnforcer",
                                 "NegativeVolume"};
    for (size_t i = 0; i < WF_COUNT(kinds); i++)
        assert_solid(pack_with(root, PRUSA, replaced(marks, "KIND", kinds[i])), 4, 900, 1000,
                     i == 3 ? "not subtracted" : NULL);
    assert_solid(
        pack_with(root, PRUSA, replaced(marks, "volume_type' value='KIND", "modifier' value='1")),
        4, 900, 1000, NULL);
    assert_bad(pack_with(root, PRUSA, replaced(marks, "'4'", "'2'")), 0, "out of order");
}
END_TEST

START_TEST(faults_name_their_part_and_line)
{
    const char *const edits[][3] = {
        {"x='1e1'", "x='1,5'", "3D/root.model:2: x=\"1,5\""},
        {"x='1e1'", "", ":2: <vertex> has no x"},
        {"x='1e1'", "x='1e300'", "not within"},
        {"v3='3'", "v3='4'", ":3: this triangle uses vertex 4"},
        {"<triangle ", "<triangel ", "does not belong"},
        {"</mesh>", "</mesh><mesh/>", "second <mesh>"},
        {"</object>", "</object><object id='1'/>", "two objects"},
        {"</mesh>", "</mesh><components><component objectid='1'/></components>", "of itself"},
        {ITEM, "<item objectid='5'/>", ":4: there is no object 5"},
        {ITEM, "<item objectid='1' transform='1 0 0'/>", "12 numbers"},
        {ITEM, "", "no <item>"},
        {"<model ", "<model unit='yard' ", "yard"},
        {"<model ", "<model requiredextensions='r q' ", "extension urn:other"},
        {"<model ", "<!DOCTYPE model [<!ENTITY a 'b'>]><model ", "DOCTYPE"},
        {"core/2015", "core/1999", "expected <model>"},
        {"</model>", "", "not well-formed"},
        {"\xEF\xBB", "\xFF\xFE", "UTF-8"},
    };
    for (size_t i = 0; i < WF_COUNT(edits); i++)
        assert_bad(pack(replaced(model("", SOLID, ITEM), edits[i][0], edits[i][1])), 0,
                   edits[i][2]);
    assert_bad(write_file("a.3mf", "PK"), 0, "cannot unpack");
    assert_bad(write_file("a.3mf", ""), 0, "0 3D models");
}
END_TEST

static void assert_too_large(const char *path, const char *words)
{
    ck_assert_int_eq(read_soundly(path), WF_ERR_TOO_LARGE);
    assert_holds(ctx.error.cause, words);
}

/* Each level uses the one below twice. */
static const char *doubling(const char *objects, int levels)
{
    for (int id = 1; id <= levels; id++)
        objects = format("%s<object id='%d'><components><component objectid='%d'/><component "
                         "objectid='%d'/></components></object>",
                         objects, id + 1, id, id);
    return pack(model("", objects, format("<item objectid='%d'/>", levels + 1)));
}

START_TEST(small_files_cannot_ask_for_vast_work)
{
    const char *heavy = SOLID, *attributes = "", *nested = "";
    for (int i = 0; i < 201; i++) {
        heavy = i < 50 ? replaced(heavy, "</triangles>", TRIANGLES "</triangles>") : heavy;
        attributes = format("%s a%d = '%040d'", attributes, i, 0); /* over several reads */
        nested = format("<q:a>%s</q:a>", nested);
    }
    assert_too_large(doubling(heavy, 40), "triangles in all copies");
    assert_too_large(doubling("<object id='1'/>", 40), "copies of objects");
    assert_too_large(doubling(SOLID, 70), "levels of components");
    assert_too_large(pack(model(attributes, SOLID, ITEM)), "attributes");
    assert_too_large(pack(model("", nested, ITEM)), "levels");

    /* The directory's offset is 6 bytes from the end, and an entry's unpacked size at its byte 24.
     */
    char bytes[4096];
    const size_t size = load(pack(model("", SOLID, ITEM)), bytes, sizeof bytes);
    const size_t directory = (unsigned char)bytes[size - 6] + 256u * (unsigned char)bytes[size - 5];
    bytes[directory + 27] = '\xF0';
    assert_too_large(write_bytes("a.3mf", bytes, size), "unpacks to more");
    bytes[directory + 27] = 0;
    bytes[directory + 16] ^= 1; /* the checksum */
    assert_bad(write_bytes("a.3mf", bytes, size), 0, "CRC");
}
END_TEST

/* Packs the file's text as a root part in its place, so that damage gets past the checksum. */
static wf_status read_packed(const char *path)
{
    return read_soundly(pack(read_file(path)));
}

START_TEST(damaged_3mf_is_read_or_refused)
{
    const char *root = model("",
                             SOLID "<object id='2'><components><component objectid='1' " SHIFTED
                                   "/></components></object>",
                             "<item objectid='2'/>");
    char bytes[4096];
    assert_survives_damage("a.3mf", bytes, load(pack(root), bytes, sizeof bytes), 500,
                           read_soundly);
    assert_survives_damage("a.3mf", root, strlen(root), 500, read_packed);
}
END_TEST

SUITE("mesh_3mf", units_scale_translations_too_and_raise_no_doubt,
      transforms_apply_from_the_inside_out_and_may_mirror, each_part_numbers_its_own_objects,
      an_objects_type_decides_whether_it_is_read, bambu_marks_leave_components_out,
      prusa_marks_leave_triangles_out, faults_name_their_part_and_line,
      small_files_cannot_ask_for_vast_work, damaged_3mf_is_read_or_refused)
