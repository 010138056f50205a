package dev.dreamdisk.tools.text;

import org.jline.nativ.CLibrary;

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
        return CLibrary.isatty(descriptor) == 1;
    }

    /** The terminal's height now; unlimited if the output is not a terminal, or its size is unknown. */
    public int rows() {
        CLibrary.WinSize size = new CLibrary.WinSize();
        return interactive && CLibrary.ioctl(1, CLibrary.TIOCGWINSZ, size) == 0 && size.ws_row > 0
                ? size.ws_row
                : Integer.MAX_VALUE;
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
