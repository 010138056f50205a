package dev.dreamdisk.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Overwrite;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Makes a page from the Mustache templates beside this class. They hold all the markup, and escape every value. */
public final class Html {
    /** How the pages of every release begin. */
    private static final Pattern OWN_PAGE = Pattern.compile(
            "<!doctype html>\n<html lang=\"en\"><head>\n?(<meta [^<]*+){3}<title>[^<]* - dreamdisk</title>\n?<style>");

    /**
     * Not the library's own escaper, which also escapes the equals sign, for attributes without quotes, and would hide
     * settings from grep.
     */
    private static final Mustache.Escaper ESCAPER = Escapers.simple(
            new String[][] {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});

    private Html() {}

    /** Refuses to let a page take the place of anything but another of ours. */
    public static void requireReplaceable(Path file) throws IOException {
        Overwrite.requireLike(file, OWN_PAGE, "a report");
    }

    static String page(String title, Header header, List<Section> sections) {
        try (Reader template = resource("page.mustache")) {
            return Mustache.compiler()
                    .emptyStringIsFalse(true)
                    .withEscaper(ESCAPER)
                    .withLoader(Html::resource)
                    .withFormatter(Html::format)
                    .compile(template)
                    .execute(Map.of("title", title, "header", header, "sections", sections));
        } catch (IOException broken) {
            throw new UncheckedIOException(broken);
        }
    }

    /** A double is a coordinate or a width, for which one decimal is enough. */
    private static String format(Object value) {
        return value instanceof Double number ? Human.format("%.1f", number) : Human.printable(value.toString());
    }

    private static Reader resource(String name) {
        return new InputStreamReader(Objects.requireNonNull(Html.class.getResourceAsStream(name)), UTF_8);
    }
}
