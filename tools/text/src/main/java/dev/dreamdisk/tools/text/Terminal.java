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

    /** Its height now; without limit if it is no terminal, or does not know. */
    public int rows() {
        return !interactive
                ? Integer.MAX_VALUE
                : Stty.run(1, "size")
                        .filter(size -> size.matches("[1-9]\\d* \\d+"))
                        .map(size -> Integer.parseInt(size.substring(0, size.indexOf(' '))))
                        .orElse(Integer.MAX_VALUE);
    }

    /** Draws lines over the last ones, without a flicker. Lines that are too wide are cut, so that nothing scrolls. */
    public String frame(String lines) {
        return interactive
                ? "\033[?7l\033[H\033[2K" + lines.replace("\n", "\n\033[2K") + "\033[J\033[?7h"
                : lines + "\n";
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
