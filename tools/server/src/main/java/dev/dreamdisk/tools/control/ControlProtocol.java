package dev.dreamdisk.tools.control;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.WearSummary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The control socket's messages, one line of JSON each. They are private to one version of dreamdisk. */
final class ControlProtocol {
    static final int MAX_REQUEST_BYTES = 1 << 16;
    static final ObjectMapper MAPPER = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** {@code number} is an address, a wordline or cycles. */
    record ControlRequest(
            @Nullable String action,
            long number,
            double seconds,
            @Nullable Map<String, @Nullable String> changes,
            @Nullable Fault fault) {
        static ControlRequest of(@Nullable String action, long number) {
            return new ControlRequest(action, number, 0, null, null);
        }
    }

    /** A reply, with exactly one field set. Any number of replies with {@code progress} come before the last. */
    record ControlReply(
            @Nullable JsonNode result,
            @Nullable Double progress,
            @Nullable String refused,
            @Nullable String failed) {}

    /** A {@link DriveStatus} without what follows from its settings. */
    record Status(
            Map<String, String> settings,
            List<Long> total,
            List<Long> sinceMark,
            boolean marked,
            boolean wornOut,
            WearSummary wear,
            PcmStatus pcm,
            long mappedBytes,
            long storedBytes,
            double fill,
            List<BlockInfo> blocks,
            List<HistorySample> history,
            FaultStatus faults,
            @Nullable String filesystem) {
        static Status of(DriveStatus status) {
            return new Status(
                    status.settings().asMap(),
                    words(status.total()),
                    words(status.sinceMark()),
                    status.marked(),
                    status.wornOut(),
                    status.wear(),
                    status.pcm(),
                    status.mappedBytes(),
                    status.storedBytes(),
                    status.fill(),
                    status.blocks(),
                    status.history(),
                    status.faults(),
                    status.filesystem());
        }

        DriveStatus unpack() {
            Settings parsed = Settings.stored(settings);
            return new DriveStatus(
                    parsed,
                    parsed.geometry(),
                    parsed.wearModel(),
                    counters(total),
                    counters(sinceMark),
                    marked,
                    wornOut,
                    wear,
                    pcm,
                    mappedBytes,
                    storedBytes,
                    fill,
                    blocks,
                    history,
                    faults,
                    filesystem);
        }

        private static List<Long> words(Counters counters) {
            return IntStream.range(0, Counters.WORDS).mapToObj(counters::word).toList();
        }

        private static Counters counters(List<Long> words) {
            Counters counters = new Counters();
            IntStream.range(0, Counters.WORDS).forEach(index -> counters.word(index, words.get(index)));
            return counters;
        }
    }

    private ControlProtocol() {}

    /** Tells the served file from another that has since taken its name. */
    static String identityOf(Path image) throws IOException {
        return String.valueOf(Files.readAttributes(image, java.nio.file.attribute.BasicFileAttributes.class)
                .fileKey());
    }

    static void send(Object message, OutputStream out) throws IOException {
        out.write(MAPPER.writeValueAsBytes(message));
        out.write('\n');
        out.flush();
    }

    /** Null at the end of the stream. */
    static byte @Nullable [] readLine(InputStream in, int maxBytes) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                return null;
            }
            if (line.size() == maxBytes) {
                throw new IOException("a control message is longer than " + maxBytes + " bytes");
            }
            line.write(next);
        }
        return line.toByteArray();
    }
}
