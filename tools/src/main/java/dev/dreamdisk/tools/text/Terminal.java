package dev.dreamdisk.tools.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * What standard output can show.
 *
 * @param colour false when it is piped, or when NO_COLOR is set
 * @param blocks whether it is a terminal that has Unicode's block characters
 */
public record Terminal(boolean interactive, boolean colour, boolean blocks) {
    public static final Terminal PLAIN = new Terminal(false, false, false);

    public static Terminal ofStandardOutput() {
        boolean tty = isTerminal(1) && !"dumb".equals(System.getenv("TERM"));
        return new Terminal(
                tty,
                tty && System.getenv().getOrDefault("NO_COLOR", "").isEmpty(),
                tty && "UTF-8".equals(System.getProperty("native.encoding")));
    }

    public static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException unknown) {
            return false;
        }
    }

    /** {@code code} is an SGR parameter, such as 1 for bold. */
    public String paint(String code, String text) {
        return colour ? "\033[" + code + "m" + text + "\033[0m" : text;
    }

    public String bar(double share, int width) {
        int filled = (int) Math.round(Math.max(0, Math.min(1, share)) * width);
        return (blocks ? "█" : "#").repeat(filled) + paint("2", (blocks ? "░" : ".").repeat(width - filled));
    }
}
