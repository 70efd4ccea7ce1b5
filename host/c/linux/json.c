// Reads the JSON of a board file, which may have comments and trailing commas, and has no lists.

#include <stdarg.h>

#include "port.h"

#define DEEPEST 8

static const char *file_name, *rest;
static int line;

static void write_key(const json *value) {
  if (value->parent->parent) write_key(value->parent), fputc('.', stderr);
  fputs(value->key, stderr);
}

void refuse(const json *value, const char *format, ...) {
  fprintf(stderr, "error: %s, line %d: ", file_name, value ? value->line : line);
  if (value && value->parent) write_key(value), fputc(' ', stderr);
  va_list values;
  va_start(values, format);
  vfprintf(stderr, format, values);
  va_end(values);
  fputc('\n', stderr);
  exit(1);
}

static char peek(void) {
  for (const char *end;;) {
    if (strncmp(rest, "//", 2) == 0) {
      end = strchrnul(rest, '\n');
    } else if (strncmp(rest, "/*", 2) == 0) {
      if (!(end = strstr(rest + 2, "*/"))) refuse(NULL, "a comment has no end");
      end += 2;
    } else if ((end = rest + strspn(rest, " \t\r\n")) == rest) {
      return *rest;
    }
    while (rest < end) line += *rest++ == '\n';
  }
}

static void expect(char wanted) {
  if (peek() != wanted) refuse(NULL, "this is not JSON: %c was expected", wanted);
  rest++;
}

// Each half of a surrogate pair is encoded alone, and the host turns it back into that half.
static char *add_unit(char *to) {
  if (strspn(rest, "0123456789abcdefABCDEF") < 4) refuse(NULL, "\\u needs four digits");
  unsigned unit = (unsigned)strtoul(text_of("%.4s", rest), NULL, 16);
  rest += 4;
  if (unit > 0x7ff) *to++ = (char)(0xe0 | unit >> 12);
  if (unit > 0x7f || unit == 0) *to++ = (char)((unit > 0x7ff ? 0x80 : 0xc0) | (unit >> 6 & 0x3f));
  *to++ = (char)(unit > 0x7f || unit == 0 ? 0x80 | (unit & 0x3f) : unit);
  return to;
}

static char *parse_string(void) {
  static const char escapes[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  expect('"');
  size_t length = 0;
  while (rest[length] && rest[length] != '"')
    length += rest[length] == '\\' && rest[length + 1] ? 2 : 1;
  char *text = allocate(length + 1), *to = text;
  for (char next; (next = *rest++) != '"';) {
    if ((uint8_t)next < ' ') refuse(NULL, "a string has no end");
    if (next != '\\') {
      *to++ = next;
    } else if ((next = *rest++) == 'u') {
      to = add_unit(to);
    } else {
      if (!next || !strchr(escapes, next)) refuse(NULL, "a string has an unknown escape");
      *to++ = meanings[strchr(escapes, next) - escapes];
    }
  }
  return text;
}

static void parse_value(json *value, int depth) {
  if (peek() == '"') {
    value->text = parse_string();
    value->is_string = true;
  } else if (*rest == '{' && depth < DEEPEST) {
    rest++;
    for (json **last = &value->first; peek() != '}'; last = &(*last)->next) {
      json *next = allocate(sizeof *next);
      *next = (json){.line = line, .parent = value, .key = parse_string()};
      if (member(value, next->key)) refuse(next, "is given twice");
      expect(':');
      parse_value(*last = next, depth + 1);
      if (peek() != '}') expect(',');
    }
    rest++;
  } else {
    size_t length = strspn(rest, "0123456789+-.eE");
    char *end;
    strtod(rest, &end);
    if (strncmp(rest, "true", 4) == 0 || strncmp(rest, "false", 5) == 0) {
      length = *rest == 't' ? 4 : 5;
    } else if (length == 0 || end != rest + length) {
      refuse(value, "must be an object, a string, a number, true or false");
    }
    value->text = text_of("%.*s", (int)length, rest);
    rest += length;
  }
}

json *parse_json(const char *name, const char *text) {
  json *root = allocate(sizeof *root);
  file_name = name;
  root->line = line = 1;
  rest = strncmp(text, "\xef\xbb\xbf", 3) == 0 ? text + 3 : text;
  if (peek() != '{') refuse(NULL, "a board file is a JSON object");
  parse_value(root, 0);
  if (peek()) refuse(NULL, "there is text after the end");
  return root;
}

json *member(const json *object, const char *key) {
  json *each = object->first;
  while (each && strcmp(each->key, key) != 0) each = each->next;
  return each;
}
