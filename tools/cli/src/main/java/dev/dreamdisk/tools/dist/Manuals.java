package dev.dreamdisk.tools.dist;

import dev.dreamdisk.hfsl.settings.Profile;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.tools.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the man pages and the bash completion from the commands' own help, under the given share directory. */
public final class Manuals {
    private Manuals() {}

    public static void main(String[] args) throws IOException {
        Path share = Path.of(args[0]);
        CommandLine root = Main.commandLine();
        Files.writeString(share.resolve("bash-completion/completions/dreamdisk"), AutoComplete.bash("dreamdisk", root));
        Files.writeString(share.resolve("man/man1/dreamdisk.1"), page(root));
        for (CommandLine command : root.getSubcommands().values()) {
            Files.writeString(share.resolve("man/man1/dreamdisk-" + command.getCommandName() + ".1"), page(command));
        }
    }

    private static String page(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        String name = spec.qualifiedName("-");
        StringBuilder page = new StringBuilder(".TH " + name.toUpperCase(Locale.ROOT) + " 1\n.SH NAME\n" + escape(name)
                + " \\- " + summary(command) + "\n.SH SYNOPSIS\n");
        page.append(escape(new CommandLine.Help(spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                        .synopsis(0)
                        .replaceAll("\\s+", " ")))
                .append("\n.SH OPTIONS\n");
        for (ArgSpec argument : spec.args()) {
            String names = argument instanceof OptionSpec option ? String.join(", ", option.names()) + " " : "";
            page.append(item(
                    names + (argument.arity().max() > 0 ? argument.paramLabel() : ""),
                    escape(String.join(" ", argument.description()))));
        }
        if (command.getParent() == null) {
            page.append(".SH COMMANDS\n");
            command.getSubcommands()
                    .forEach((word, subcommand) -> page.append(item("dreamdisk-" + word + "(1)", summary(subcommand))));
            page.append(".SH FILES\n")
                    .append(escape(String.join(" ", spec.usageMessage().footer())
                            .strip()
                            .replace('\n', ' ')))
                    .append('\n');
        } else if (spec.name().equals("set")) {
            page.append(".SH PROFILES\n");
            for (Profile profile : Profile.values()) {
                page.append(item(profile.key(), escape(profile.kind())));
            }
            page.append(".SH SETTINGS\n");
            for (Setting setting : Setting.values()) {
                page.append(item(setting.key(), escape(setting.help())));
            }
        }
        return page
                + ".SH EXIT STATUS\n0 for success, 1 for failure, 2 for wrong usage.\n.SH SEE ALSO\ndreamdisk(1), and the manual in /usr/share/doc/dreamdisk.\n";
    }

    private static String summary(CommandLine command) {
        return escape(String.join(" ", command.getCommandSpec().usageMessage().description()));
    }

    private static String item(String term, String roff) {
        return ".TP\n\\fB" + escape(term.strip()) + "\\fR\n" + roff + "\n";
    }

    private static String escape(String text) {
        return (text.matches("[.'].*") ? "\\&" : "") + text.replace("\\", "\\e").replace("-", "\\-");
    }
}
