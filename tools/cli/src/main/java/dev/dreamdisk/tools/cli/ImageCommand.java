package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.text.Human;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command whose first argument is an image. */
abstract class ImageCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "IMAGE", description = "The drive's image file.")
    Path image;

    @Spec
    CommandSpec spec;

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    void warn(Settings settings) {
        PrintWriter err = spec.commandLine().getErr();
        SettingWarnings.warnings(settings).forEach(warning -> err.println("dreamdisk: warning: " + warning));
        err.flush();
    }

    String name() {
        return Human.printable(image.toString());
    }
}
