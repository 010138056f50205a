package dev.dreamdisk.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.control.ControlSession;
import dev.dreamdisk.tools.control.LocalControl;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;

/** The input is all that a control client sends. Each whole line must be answered. */
public final class ControlTarget {
    private static Control control;

    private ControlTarget() {}

    static byte[] seed() {
        return """
                {"action":"set","changes":{"ssw":"1K","pin":"0-1M"}}
                {"action":"wordline","number":3}
                {"action":"age","number":1,"seconds":2.5}
                {"action":"locate","number":4096}
                {"action":"check"}
                {"action":"inject","fault":{"kind":"SLOW","end":4096,"count":2,"chance":0.5,"delayNanos":1,"tearBytes":4096}}
                {"action":"cut","fault":{"kind":"POWER_CUT","end":4096,"count":1,"chance":1,"seed":7,"tearBytes":512}}
                {"action":"clear"}
                """.getBytes(UTF_8);
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (control == null) {
            Hfsl drive = Images.inMemory(Settings.of(Map.of("size", "16M")), RunOptions.timeless());
            control = LocalControl.served(
                    drive, NbdServer.start(new DriveExport(drive), new ServerOptions(null, () -> {}, bug -> {})));
        }
        ByteArrayOutputStream replies = new ByteArrayOutputStream();
        new ControlSession(control, "image", replies).answerAll(new ByteArrayInputStream(input));
        assertThat(replies.toString(UTF_8)
                        .lines()
                        .filter(line -> line.contains("\"progress\":null"))
                        .count())
                .isEqualTo(IntStream.range(0, input.length)
                        .filter(at -> input[at] == '\n')
                        .count());
    }
}
