package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's JSON, plain or gzipped and in any Unicode encoding, into maps, lists, text, numbers and Booleans. One
 * thread owns an instance.
 */
public final class JsonFile {
    private static final int MAX_MEBIBYTES = 256;
    private static final int MAX_TOKENS = 10_000_000;
    private static final int MAX_DEPTH = 16;
    private static final int MAX_FAULTS = 1024;

    /** Gzip's magic, or a bracket after a byte-order mark and blanks in any encoding. */
    private static final Pattern BEGINNING =
            Pattern.compile("\u001f\u008b|[\\s\0\u00ef\u00bb\u00bf\u00fe\u00ff]*[\\[{]");

    private final ObjectMapper mapper = new ObjectMapper(JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxTokenCount(MAX_TOKENS)
                    .maxNestingDepth(MAX_DEPTH)
                    .build())
            .build());
    private final String name;
    private final Pattern opening;
    private final Consumer<String> faults;
    private final List<@Nullable Object> documents = new ArrayList<>();
    private String characters = "";
    private long tokens;
    private int countedBytes;
    private int line = 1;

    private JsonFile(String name, Pattern opening, Consumer<String> faults) {
        this.name = name;
        this.opening = opening;
        this.faults = faults;
    }

    /** {@code head} has a file's first bytes, one to a character. */
    public static boolean couldBegin(String head) {
        return BEGINNING.matcher(head).lookingAt();
    }

    /**
     * Each document in turn, as files that were joined have several. One that is broken costs only itself: {@code faults}
     * hears of it, and reading goes on at the next match of {@code opening}. The caller closes {@code in}.
     */
    public static List<@Nullable Object> read(InputStream in, String name, Pattern opening, Consumer<String> faults) {
        JsonFile file = new JsonFile(name, opening, faults);
        byte[] bytes = file.load(in);
        for (int from = 0, attempts = 0; from < bytes.length && attempts < MAX_FAULTS; attempts++) {
            from = file.parse(bytes, from);
        }
        return file.documents;
    }

    /** As much as can be read. */
    private byte[] load(InputStream in) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            Unpacker.forEachFile(in, name, (content, inner, inArchive) -> {
                long most = Math.min(MAX_MEBIBYTES << 20, Runtime.getRuntime().maxMemory() / 4);
                bytes.write(TextInput.utf8(content).readNBytes((int) most + 1));
                if (bytes.size() > most) {
                    bytes.reset();
                    throw new IOException(most == MAX_MEBIBYTES << 20
                            ? overLimit()
                            : name + " is too large for Java's memory; check the path, or " + Human.moreHeap());
                }
            });
        } catch (IOException unreadable) {
            faults.accept(String.valueOf(unreadable.getMessage()));
        }
        return bytes.toByteArray();
    }

    /** Reads documents up to a broken one, and returns where to go on. */
    private int parse(byte[] bytes, int from) {
        try (JsonParser parser = mapper.createParser(new ByteArrayInputStream(bytes, from, bytes.length - from))) {
            int start = from;
            try {
                while (parser.nextToken() != null) {
                    start = from
                            + (int) Math.max(0, parser.currentTokenLocation().getByteOffset());
                    documents.add(mapper.readValue(parser, Object.class));
                    start = from + (int) Math.max(0, parser.currentLocation().getByteOffset());
                    if (tokens + parser.currentTokenCount() > MAX_TOKENS) {
                        faults.accept(overLimit());
                        break;
                    }
                }
            } catch (JsonProcessingException broken) {
                tokens += parser.currentTokenCount();
                int reached = from + (int) Math.max(0, parser.currentLocation().getByteOffset());
                int next = nextOpening(bytes, start + 1);
                boolean limited = broken instanceof StreamConstraintsException;
                // The parser may take the next document for the rest of one that was cut, and fail only later.
                if ((limited ? reached > next : reached >= next)
                        && !parser.getParsingContext().inRoot()) {
                    faults.accept(place(bytes, next) + "the JSON is cut short; make it again");
                } else {
                    faults.accept(limited ? overLimit() : place(bytes, reached) + cause(broken));
                }
                return tokens > MAX_TOKENS ? bytes.length : next;
            }
        } catch (IOException unreadable) {
            faults.accept(name + ": " + unreadable.getMessage());
        }
        return bytes.length;
    }

    private int nextOpening(byte[] bytes, int from) {
        if (characters.isEmpty()) {
            characters = new String(bytes, ISO_8859_1);
        }
        Matcher matcher = opening.matcher(characters);
        return from < bytes.length && matcher.find(from) ? matcher.start() : bytes.length;
    }

    /** Faults come in order, so lines are counted only once. */
    private String place(byte[] bytes, int offset) {
        for (; countedBytes < Math.min(offset, bytes.length); countedBytes++) {
            line += bytes[countedBytes] == '\n' ? 1 : 0;
        }
        return name + ", line " + line + ": ";
    }

    private String overLimit() {
        return Human.format(
                "%s is over a limit for one file (%d MiB, %,d values and keys, %d levels, 1,000 digits a number); check the path, or give it in parts",
                name, MAX_MEBIBYTES, MAX_TOKENS, MAX_DEPTH);
    }

    private static String cause(JsonProcessingException broken) {
        // What follows is advice for programmers.
        return "this is not JSON ("
                + String.valueOf(broken.getOriginalMessage())
                        .replaceFirst("(?s)(: | \\(code| \\(for).*", "")
                        .replace("('", "'")
                + "); the file must hold only what --json prints on standard output";
    }
}
