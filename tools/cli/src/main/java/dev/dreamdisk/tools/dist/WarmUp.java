package dev.dreamdisk.tools.dist;

import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.tools.cli.Main;
import dev.dreamdisk.tools.control.ControlServer;
import dev.dreamdisk.tools.control.LocalControl;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the common commands once, so that the JVM can archive the classes that they load. */
public final class WarmUp {
    private WarmUp() {}

    public static void main(String[] args) throws IOException {
        Path directory = Files.createTempDirectory("dreamdisk");
        Path image = directory.resolve("image");
        Path trace = directory.resolve("trace");
        try {
            run("create", image.toString(), "--size", "16M");
            try (Drive drive = Drive.open(image)) {
                drive.write(0, ByteBuffer.allocate(1 << 16), Hint.NONE);
            }
            run("wear", image.toString());
            run("check", image.toString());
            run("replay", Files.writeString(trace, "0,0,8192,w,0\n").toString(), "--json");
            try (Hfsl drive = Images.open(image, RunOptions.served(true, false, 1));
                    NbdServer server =
                            NbdServer.start(new DriveExport(drive), new ServerOptions(null, () -> {}, bug -> {}));
                    ControlServer control = new ControlServer(image)) {
                control.start(LocalControl.served(drive, server));
                run("wear", image.toString(), "--json");
                run("serve", "--help");
            }
        } finally {
            Files.deleteIfExists(image);
            Files.deleteIfExists(trace);
            Files.delete(directory);
        }
    }

    private static void run(String... words) {
        Main.run(words, new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    }
}
