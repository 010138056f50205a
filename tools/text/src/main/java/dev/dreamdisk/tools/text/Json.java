package dev.dreamdisk.tools.text;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.PrintWriter;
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

    /** JSON has no NaN or infinity, so they are null. */
    private static final class FiniteDouble extends JsonSerializer<Double> {
        @Override
        public void serialize(Double number, JsonGenerator json, SerializerProvider provider) throws IOException {
            if (Double.isFinite(number)) {
                json.writeNumber(number);
            } else {
                json.writeNull();
            }
        }
    }

    /** In a class of its own, so that only a command that prints JSON waits for it to start. */
    private static final class Mapper {
        static final ObjectMapper INSTANCE = JsonMapper.builder()
                .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .addModule(new SimpleModule().addSerializer(Double.class, new FiniteDouble()))
                .build();
    }

    @JsonValue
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

    /** This object as parsing its JSON would give it: maps, lists, text, numbers, Booleans and null. */
    public Map<String, @Nullable Object> plain() {
        return Mapper.INSTANCE.convertValue(this, new TypeReference<Map<String, @Nullable Object>>() {});
    }

    public static void print(Object value, PrintWriter out, boolean indented) throws IOException {
        ObjectWriter writer = indented ? Mapper.INSTANCE.writerWithDefaultPrettyPrinter() : Mapper.INSTANCE.writer();
        try (JsonGenerator json = writer.createGenerator(out)) {
            // JSON allows DEL and the controls above it, and a terminal would obey them.
            writer.writeValue(json.setHighestNonEscapedChar('~'), value);
        }
        out.println();
    }

    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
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
}
