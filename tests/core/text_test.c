#include <math.h>

#include "core/io/xml.h"
#include "core/number.h"
#include "core/strings.h"
#include "tests/support/testing.h"

static void assert_decodes(const char *bytes, size_t size, const char *wanted)
{
    wf_text text;
    assert_ok(wf_text_decode("t", bytes, size, &text, &ctx.error));
    ck_assert_str_eq(text.chars, wanted);
    wf_text_free(&text);
}

#define DECODES(bytes, wanted) assert_decodes(bytes, sizeof(bytes) - 1, wanted)

START_TEST(every_encoding_and_line_end_becomes_utf8_with_lf)
{
    DECODES("\xEF\xBB\xBFü\r\nb\rc\n", "ü\nb\nc\n");
    DECODES("\xFC\r\n", "ü\n");
    DECODES("\xFF\xFE\xFC\0\r\0\n\0", "ü\n");
    DECODES("\xFE\xFF\0\xFC\xD8\x3D\xDE\x00", "ü\xF0\x9F\x98\x80");
    DECODES("x\0y\0", "xy");
    DECODES("\0x\0y", "xy");
    DECODES("1 0\x1A junk", "1 0");
    DECODES("\xC0\xAF", "À¯"); /* an overlong slash is not UTF-8 */
}
END_TEST

START_TEST(binary_and_endless_input_is_refused)
{
    wf_text text;
    ck_assert_int_eq(wf_text_decode("t", "PK\3\4\0\0\0rest", 11, &text, &ctx.error), WF_ERR_INPUT);
    wf_text_free(&text);
    ck_assert_int_eq(wf_text_read(&ctx, "/dev/zero", 1 << 20, &text), WF_ERR_TOO_LARGE);
    ck_assert_int_eq(wf_text_read(&ctx, ".", 1 << 20, &text), WF_ERR_INPUT);
}
END_TEST

START_TEST(numbers_agree_with_the_c_library)
{
    for (int trial = 0; trial < 3000; trial++) {
        double value = random_between(-1, 1) * pow(10, random_between(-8, 8)), read;
        char text[64], own[WF_NUMBER_SIZE + 1];
        (void)snprintf(text, sizeof text, trial % 2 ? "%.17g" : "%.6f", value);
        ck_assert(wf_number_read(text, '.', &read) && read == strtod(text, NULL));

        *wf_number_write(own, value, trial % 8) = '\0';
        (void)snprintf(text, sizeof text, "%.*f", trial % 8, value);
        ck_assert_msg(strtod(own, NULL) == strtod(text, NULL) && strcmp(own, "-0") != 0,
                      "%s, not %s", own, text);
    }
}
END_TEST

START_TEST(only_finite_decimal_numbers_are_read)
{
    double v[3];
    ck_assert(wf_number_read_list(" -.5, 1.0D-03  2.", v, 3) == 3 && v[0] == -0.5 &&
              v[1] == 0.001 && v[2] == 2);
    const char *bad[] = {"nan", "inf", "1e999", "0x10", "1,,2", "1,", "1-2", "5mm", ".", "1 2 3 4"};
    for (size_t i = 0; i < WF_COUNT(bad); i++)
        ck_assert_msg(wf_number_read_list(bad[i], v, 3) == -1, "%s", bad[i]);
}
END_TEST

START_TEST(printable_copies_hold_no_controls_and_no_half_characters)
{
    char copy[8];
    wf_copy_printable(copy, sizeof copy, "a\033\n\xFFüüü");
    ck_assert_str_eq(copy, "a? ?ü");
}
END_TEST

static wf_status read_xml(const char *text, const wf_xml **root)
{
    return wf_xml_read(&ctx, write_file("t.xml", text), root);
}

START_TEST(xml_keeps_lines_text_and_escapes)
{
    const wf_xml *root;
    assert_ok(read_xml("\n<?xml version='1.0' encoding='UTF-16'?>\n<a xmlns:n='urn:n' n:skip='1'>\n"
                       "<b one='&lt;&amp;\xFC'\n   two='2'>x<c/><![CDATA[<y>]]></b></a>",
                       &root));
    const wf_xml *b = root->first_child;
    ck_assert_uint_eq(root->attribute_count, 0);
    ck_assert_int_eq(b->place.line, 4);
    ck_assert_str_eq(b->attributes[0].value, "<&ü");
    ck_assert_int_eq(b->attributes[0].place.line, 4);
    ck_assert_int_eq(b->attributes[1].place.line, 5);
    ck_assert_str_eq(b->text, "x<y>");
}
END_TEST

START_TEST(xml_refuses_doctypes_depth_and_damage)
{
    const wf_xml *root;
    ck_assert_int_eq(read_xml("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", &root), WF_ERR_INPUT);
    assert_holds(ctx.error.cause, "DOCTYPE");
    ck_assert_int_eq(read_xml("<a>\n<b>\n</a>", &root), WF_ERR_INPUT);
    ck_assert_int_eq(ctx.error.line, 3);
    const char *deep = "";
    for (int i = 0; i < 100; i++)
        deep = format("<a>%s</a>", deep);
    ck_assert_int_eq(read_xml(deep, &root), WF_ERR_TOO_LARGE);
}
END_TEST

SUITE("text", every_encoding_and_line_end_becomes_utf8_with_lf, binary_and_endless_input_is_refused,
      numbers_agree_with_the_c_library, only_finite_decimal_numbers_are_read,
      printable_copies_hold_no_controls_and_no_half_characters, xml_keeps_lines_text_and_escapes,
      xml_refuses_doctypes_depth_and_damage)
