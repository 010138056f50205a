package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.report.DriveReport;
import dev.dreamdisk.tools.report.Html;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Write the wear and the forecast as one HTML file that works offline.")
final class ReportCommand extends ImageCommand {

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE.html",
            description = "Where to write it. It replaces only an earlier HTML file.")
    private @Nullable Path output;

    @Mixin
    private ForecastOptions options;

    @Override
    public Integer call() throws IOException {
        Path file = Objects.requireNonNull(output);
        Html.requireReplaceable(file);
        try (Control control = Control.open(image, false)) {
            DriveStatus status = control.status();
            Files.writeString(file, new DriveReport(image.toString(), status, false, options.of(status)).html());
        }
        out().println("Wrote " + Human.printable(file.toString()));
        return 0;
    }
}
