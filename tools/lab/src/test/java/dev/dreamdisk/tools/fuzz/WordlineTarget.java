package dev.dreamdisk.tools.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.HeaderAccess;
import dev.dreamdisk.model.device.WordlineContent;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** The input is a wordline's metadata, with its checksum made right, and then cells to flip. Reading it must not throw. */
public final class WordlineTarget {
    private static final int METADATA_BYTES = 80;
    private static final List<Geometry> GEOMETRIES = Stream.of("mlc", "tlc-ct", "qlc")
            .map(chip -> Settings.of(Map.of("size", "16M", "chip", chip)).geometry())
            .toList();

    private WordlineTarget() {}

    static byte[] seed() {
        return ByteBuffer.allocate(METADATA_BYTES + 8)
                .put(new byte[] {2, 16, 0, 0, 2})
                .put(11, (byte) 8)
                .array();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Geometry geometry = GEOMETRIES.get(input.length > 3 ? (input[3] & 0xFF) % GEOMETRIES.size() : 0);
        byte[] metadata = Arrays.copyOf(input, geometry.wordlineBytes() + input.length);
        WordlineCodec codec = new WordlineCodec(geometry.shape());
        Cells cells = new Cells(geometry.shape());
        Coding named = Coding.values()[(metadata[0] & 0xFF) % Coding.values().length];
        Coding coding = named.suits(geometry.planes()) ? named : Coding.PLAIN;
        int payloadBytes = (metadata[1] & 0xFF) * 32;
        codec.encodeUser(coding, metadata, payloadBytes, (metadata[2] & 0xFF) * 32, 0, 0, cells);
        CRC32C crc = new CRC32C();
        crc.update(metadata, 4, 2 + 15 * (metadata[4] & 0xFF));
        ByteBuffer.wrap(metadata).order(ByteOrder.LITTLE_ENDIAN).putInt(0, (int) crc.getValue());
        codec.encodeOob(metadata, 600, 0, 0, cells);
        for (int at = METADATA_BYTES; at + 1 < input.length; at += 2) {
            int cell = ByteBuffer.wrap(input).getChar(at) % (geometry.shape().planeWords() * Long.SIZE);
            cells.setLevel(
                    cell, (cells.level(cell) + 1) % geometry.shape().map().levels());
        }
        WordlineContent content = new WordlineContent(geometry.shape().payloadBytes());
        if (HeaderAccess.read(metadata, codec.decodeOob(cells, 0, 0, metadata), codec.payloadBytes(), content)) {
            for (int slot = 0; slot < content.slots(); slot++) {
                codec.decodeUser(cells, 0, 0, content.offset(slot), content.offset(slot + 1), content.payload());
            }
            assertThat(content.payloadBytes())
                    .isLessThanOrEqualTo(geometry.shape().payloadBytes());
        }
    }
}
