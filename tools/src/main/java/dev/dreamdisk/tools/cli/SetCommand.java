package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(
        name = "set",
        description = "Change settings of a stopped or a served drive. Without any, list them as they are.",
        modelTransformer = SetCommand.Footer.class)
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
            if (changes.isEmpty() || changes.containsKey(key)) {
                out().println(key + "=" + value);
            }
        });
        return 0;
    }

    /** Lists the settings under the help, when that is asked for. */
    static final class Footer implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            command.usageMessage()
                    .sectionMap()
                    .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER, help -> listing());
            return command;
        }

        private static String listing() {
            StringBuilder text = new StringBuilder();
            for (Setting.Group group : Setting.Group.values()) {
                text.append("\nSettings of ")
                        .append(Json.word(group))
                        .append(group.changeable() ? ":\n" : ", fixed when the image is created:\n");
                Arrays.stream(Setting.values())
                        .filter(setting -> setting.group() == group)
                        .forEach(setting -> text.append(
                                        Human.wrap(Human.format("  %-23s", setting.key()), setting.help()))
                                .append('\n'));
            }
            return text.toString();
        }
    }
}
