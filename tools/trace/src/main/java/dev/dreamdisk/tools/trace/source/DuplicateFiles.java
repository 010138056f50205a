package dev.dreamdisk.tools.trace.source;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.io.IOException;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notices files that hold the same requests, as a download does beside what was unpacked from it. */
final class DuplicateFiles {
    private static final Pattern PER_CPU = Pattern.compile("(?s).*\\.blktrace\\.\\d+(\\.\\w+)?");

    private final Map<Long, String> fileByDigest = new HashMap<>();
    private final Map<Integer, String> perCpuFileByDevice = new HashMap<>();
    private final Map<Integer, String> dumpByDevice = new HashMap<>();
    private final BitSet devices = new BitSet();
    private long digest;

    /** Adds a request, and the origin of its run, to the digest of the file that is being read. */
    @SuppressWarnings("EnumOrdinal")
    void add(TraceRequest request, BigInteger originNanos) {
        devices.set(request.device);
        mix(originNanos.longValue() + request.timeNanos);
        mix(request.offsetBytes);
        mix(request.lengthBytes);
        mix((long) request.device << 16 | (long) request.event.ordinal() << 8 | request.operation.ordinal());
    }

    private void mix(long value) {
        digest = Long.rotateLeft((digest + value + 1) * 0x9e3779b97f4a7c15L, 29);
    }

    /** Ends a file that has requests. Returns the earlier one that has the same, at the same times, or null. */
    @Nullable
    String endFile(String name, TraceFormat format) throws IOException {
        String original = fileByDigest.putIfAbsent(digest, name);
        if (original == null && format == TraceFormat.BLKTRACE) {
            refuseDumpBesideItsSources(name);
        }
        digest = 0;
        devices.clear();
        return original;
    }

    /** A dump has other times and another order than the files that it was made from, so no digest shows it. */
    private void refuseDumpBesideItsSources(String name) throws IOException {
        for (int device : devices.stream().toArray()) {
            (isOfOneCpu(name) ? perCpuFileByDevice : dumpByDevice).putIfAbsent(device, name);
            if (perCpuFileByDevice.containsKey(device) && dumpByDevice.containsKey(device)) {
                throw new IOException(dumpByDevice.get(device) + " may be what 'blkparse -d' made of "
                        + perCpuFileByDevice.get(device) + " and the other CPUs' files, and would count their requests"
                        + " again; name either it or them");
            }
        }
    }

    /** Whether it is named as blktrace names each CPU's file. */
    static boolean isOfOneCpu(String name) {
        return PER_CPU.matcher(name).matches();
    }

    /** Whether two paths end in one name, but for a compressor's suffix. */
    static boolean areNamedAlike(String one, String other) {
        return baseName(one).equals(baseName(other));
    }

    /** A path's last name, without a compressor's suffix. */
    static String baseName(String path) {
        return path.replaceAll("(?s)^.*/|\\.(gz|xz|zst|bz2)$", "");
    }
}
