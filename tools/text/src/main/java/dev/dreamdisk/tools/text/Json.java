package dev.dreamdisk.tools.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An object of the JSON that commands print. Its keys are promised to users, so each is spelled out where it is put. */
public final class Json {
    /** Rises only if a key ever has to change its meaning. */
    public static final int SCHEMA = 1;

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    public static Json document() {
        return new Json().put("schema", SCHEMA);
    }

    /** Takes numbers, Booleans, text, enums, lists, maps and other objects of this class. */
    public Json put(String key, @Nullable Object value) {
        values.put(key, value);
        return this;
    }

    /** The object under this key, which is made if it is missing. */
    public Json child(String key) {
        return (Json) Objects.requireNonNull(values.computeIfAbsent(key, missing -> new Json()));
    }

    /** Every value that is not an object, under its keys joined by dots, and with list items numbered. */
    public Map<String, @Nullable Object> flatten() {
        Map<String, @Nullable Object> flat = new LinkedHashMap<>();
        values.forEach((key, value) -> flatten(key, value, flat));
        return flat;
    }

    /** As reading it back would give it: maps, lists, text, numbers, Booleans and null. */
    public Map<String, @Nullable Object> plain() {
        Map<String, @Nullable Object> plain = new LinkedHashMap<>();
        values.forEach((key, value) -> plain.put(key, plain(value)));
        return plain;
    }

    public static void print(Object value, PrintWriter out, boolean indented) throws IOException {
        try (JsonGenerator json =
                new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            // JSON allows DEL and the controls above it, and a terminal would obey them.
            json.setHighestNonEscapedChar('~');
            write(value, indented ? json.setPrettyPrinter(new DefaultPrettyPrinter()) : json);
        }
        out.println();
    }

    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Json object) {
            return object.plain();
        }
        if (value instanceof List<?> list) {
            List<@Nullable Object> items = new ArrayList<>();
            list.forEach(item -> items.add(plain(item)));
            return items;
        }
        if (value instanceof Double number && !Double.isFinite(number)) {
            return null;
        }
        return value instanceof Enum<?> constant ? word(constant) : value;
    }

    private static void flatten(String key, @Nullable Object value, Map<String, @Nullable Object> flat) {
        if (value instanceof Json object) {
            flatten(key, object.values, flat);
        } else if (value instanceof Map<?, ?> map) {
            map.forEach((inner, item) -> flatten(key + "." + inner, item, flat));
        } else if (value instanceof List<?> list) {
            IntStream.range(0, list.size()).forEach(i -> flatten(key + "." + i, list.get(i), flat));
        } else {
            flat.put(key, value instanceof Enum<?> constant ? word(constant) : value);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof Json object) {
            write(object.values, json);
        } else if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(entry.getKey().toString());
                write(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(item, json);
            }
            json.writeEndArray();
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            json.writeNull();
        } else {
            json.writeObject(value instanceof Enum<?> constant ? word(constant) : value);
        }
    }
}
