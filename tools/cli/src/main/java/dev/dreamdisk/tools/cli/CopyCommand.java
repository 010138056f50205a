package dev.dreamdisk.tools.cli;

import dev.dreamdisk.model.image.FileCopy;
import dev.dreamdisk.tools.control.ChangeWatch;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.copy.Copier;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Progress;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "copy", description = "Copy a stopped or served image, with its wear.")
final class CopyCommand extends ImageCommand {
    @Parameters(index = "1", paramLabel = "NEW_IMAGE", description = "The file to make, which must not exist.")
    Path target;

    @Override
    public Integer call() throws IOException {
        String how;
        try (Control control = Control.open(image, false);
                FileCopy copy = new FileCopy(image, target);
                Progress progress = new Progress("Copying")) {
            ChangeWatch watch = control.watch();
            Copier copier = new Copier(copy, watch, System::nanoTime);
            copier.run(progress::show);
            how = copy.isReflinked() ? " by reflink" : "";
            if (!watch.equals(ChangeWatch.UNCHANGING)) {
                how += "; the longest hold of the drive took " + (long) Math.ceil(copier.longestHoldSeconds() * 1000)
                        + " ms";
            }
        }
        out().println("Copied " + name() + " to " + Human.printable(target.toString()) + how + ".");
        return 0;
    }
}
