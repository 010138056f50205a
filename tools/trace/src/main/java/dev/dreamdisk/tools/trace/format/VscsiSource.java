package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.table.ScsiOpcodes;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The records of VMware's {@code vscsiStats}, in which the CloudPhysics traces were made.
 *
 * <pre>
 *            0       2        4       8         12        14       16      24       32
 * version 1  serial           bytes   segments  opcode    version  sector  time_us
 * version 2  opcode  version  serial  bytes     segments           sector  time_us  response_us
 * </pre>
 */
final class VscsiSource extends BinarySource {
    private static final int SECTOR = 16;
    private static final int TIME = 24;

    /** The version is the upper byte of the short after the opcode. */
    record RecordVersion(int number, int recordBytes, int opcodeAt, int bytesAt) {
        int numberAt() {
            return opcodeAt + 3;
        }
    }

    private static final List<RecordVersion> VERSIONS =
            List.of(new RecordVersion(2, 40, 0, 8), new RecordVersion(1, 32, 12, 4));

    private final RecordVersion version;

    VscsiSource(InputStream in, RecordVersion version, String name, ReadContext context) {
        super(
                TraceFormat.VSCSI,
                new TraceUnits(Units.MICROSECOND, Units.SECTOR, 1),
                in,
                name,
                version.recordBytes(),
                context);
        this.version = version;
    }

    /** There is no magic number, so each of the first records must show the version and a one-byte opcode. */
    static @Nullable RecordVersion versionOf(String head) {
        for (RecordVersion version : VERSIONS) {
            int records = head.length() / version.recordBytes();
            if (records >= 2
                    && IntStream.range(0, records)
                            .map(index -> index * version.recordBytes())
                            .allMatch(at -> head.charAt(at + version.numberAt()) == version.number()
                                    && head.charAt(at + version.opcodeAt() + 1) == 0)) {
                return version;
            }
        }
        return null;
    }

    @Override
    boolean parse(TraceRequest request) throws IOException {
        if (record.get(version.numberAt()) != version.number()) {
            throw place.error("no vscsi record of version " + version.number() + " starts here; the file is damaged");
        }
        Optional<TraceOperation> operation = ScsiOpcodes.operation(Byte.toUnsignedInt(record.get(version.opcodeAt())));
        if (operation.isEmpty()) {
            commands.add(place);
            return false;
        }
        request.operation = operation.get();
        request.device = devices.numbered(0, Long::toString, place);
        if (request.operation != TraceOperation.FLUSH) {
            request.offsetBytes = bytes(record.getLong(SECTOR), units.offsetBytes(), "sector");
            request.lengthBytes =
                    bytes(Integer.toUnsignedLong(record.getInt(version.bytesAt())), units.sizeBytes(), "size");
        }
        request.timeNanos = clock.moveTo(record.getLong(TIME), 0, units.timeNanos(), place);
        return true;
    }
}
