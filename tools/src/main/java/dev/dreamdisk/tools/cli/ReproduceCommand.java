package dev.dreamdisk.tools.cli;

import dev.dreamdisk.tools.reproduce.ChipResults;
import dev.dreamdisk.tools.reproduce.DreamResults;
import dev.dreamdisk.tools.reproduce.EnduranceResults;
import dev.dreamdisk.tools.reproduce.FusionResults;
import dev.dreamdisk.tools.reproduce.SchedulerResults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "reproduce",
        description =
                "Compute the three papers' results and the chips' error rates, and print each beside the published value.")
final class ReproduceCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--trace",
            paramLabel = "TRACE",
            description = "Sweep ssw on this trace. Default: a synthetic workload of small writes.")
    private @Nullable Path trace;

    @Override
    public Integer call() throws IOException {
        String fusion = FusionResults.text(trace);
        spec.commandLine()
                .getOut()
                .println((DreamResults.text()
                                + EnduranceResults.text()
                                + fusion
                                + SchedulerResults.text()
                                + ChipResults.text())
                        .stripTrailing());
        return 0;
    }
}
