package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.control.Control;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "set",
        description = "Change settings of a stopped or a served drive. Without any, list them as they are.")
final class SetCommand extends ImageCommand {
    @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "The changes.")
    private List<String> assignments = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Map<String, String> changes = DriveOptions.parse(assignments);
        Settings before;
        try (Control control = Control.open(image, false)) {
            before = control.status().settings();
        }
        Map<String, String> after = before.change(changes).asMap();
        if (!after.equals(before.asMap())) {
            try (Control control = Control.open(image, true)) {
                after = control.set(changes);
            }
            warn(Settings.stored(after));
        }
        after.forEach((key, value) -> {
            if (changes.isEmpty()
                    || changes.containsKey(key)
                    || !value.equals(before.asMap().get(key))) {
                out().println(key + "=" + value);
            }
        });
        return 0;
    }
}
