package dev.dreamdisk.tools.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * For tools/dev/compare-metadata: one export whose every change goes to two drives, with {@code metadata} off and auto, so
 * that both meet the same requests. A guest can reach it only by that export, so a sector that starts with {@code twins} is
 * an order, and not data: {@code twins TITLE} prints a row and begins new drives.
 */
public final class TwinDrives implements InvocationHandler {
    private static final String ORDER = "twins ";
    private static final Set<String> CHANGES = Set.of("write", "zero", "emptyCache", "commit", "flush");
    private static final double MIB = 1 << 20;

    /** A guest's connection is made before it boots. */
    private static final ServerOptions.Limits LIMITS =
            new ServerOptions.Limits(64, Duration.ofHours(1), Duration.ofHours(1), Duration.ofSeconds(3));

    private final String size;
    private final List<Hfsl> drives = new ArrayList<>();

    private TwinDrives(String size) throws IOException {
        this.size = size;
        renew();
    }

    /** Serves drives of a size at {@code nbd.sock} in a directory, until its input ends. */
    public static void main(String[] args) throws IOException {
        Export export = (Export) Proxy.newProxyInstance(
                Export.class.getClassLoader(), new Class<?>[] {Export.class}, new TwinDrives(args[1]));
        try (NbdServer server =
                        NbdServer.start(export, new ServerOptions(null, () -> {}, Throwable::printStackTrace, LIMITS));
                UnixListener listener = UnixListener.bind(Path.of(args[0], "nbd.sock"))) {
            server.listen(listener.channel());
            System.in.readAllBytes();
        }
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] args) throws Exception {
        if (method.getName().equals("write") && obeys((ByteBuffer) args[1])) {
            return null;
        }
        if (CHANGES.contains(method.getName())) {
            method.invoke(new DriveExport(drives.get(0)), args);
        }
        return method.invoke(new DriveExport(drives.get(1)), args);
    }

    private boolean obeys(ByteBuffer data) throws IOException {
        String text = data.remaining() == 512 ? US_ASCII.decode(data.slice()).toString() : "";
        if (!text.startsWith(ORDER)) {
            return false;
        }
        print(
                text.substring(ORDER.length()).trim(),
                drives.get(0).inspect().counters(),
                drives.get(1).inspect().counters());
        renew();
        return true;
    }

    private static void print(String title, Counters off, Counters auto) {
        System.out.printf(
                Locale.ROOT,
                "%-20s host %6.1f (journal %6.1f, metadata %5.1f)  NAND %6.1f to %6.1f, %5.1f%%  PCM %6.1f to %6.1f%n",
                title,
                auto.get(Counter.HOST_BYTES_WRITTEN) / MIB,
                auto.get(Counter.JOURNAL_BYTES) / MIB,
                auto.get(Counter.METADATA_BYTES) / MIB,
                off.get(Counter.BYTES_PROGRAMMED) / MIB,
                auto.get(Counter.BYTES_PROGRAMMED) / MIB,
                100.0 * auto.get(Counter.BYTES_PROGRAMMED) / off.get(Counter.BYTES_PROGRAMMED),
                pcmBytes(off) / MIB,
                pcmBytes(auto) / MIB);
    }

    private static long pcmBytes(Counters counters) {
        return 512 * (counters.get(Counter.PCM_SECTORS_WRITTEN) + counters.get(Counter.PCM_SECTORS_STAGED));
    }

    private void renew() throws IOException {
        drives.clear();
        for (String mode : List.of("off", "auto")) {
            drives.add(Images.inMemory(Settings.of(Map.of("size", size, "metadata", mode)), RunOptions.timeless()));
        }
    }
}
