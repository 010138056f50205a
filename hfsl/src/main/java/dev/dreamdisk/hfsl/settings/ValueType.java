package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.dream.wordline.GrayMap;
import dev.dreamdisk.model.chips.ChipFiles;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The values that a setting takes.
 *
 * @param values how the manual and error messages describe them
 * @param normalizer returns a value's one stored spelling, or throws {@link IllegalArgumentException}
 */
record ValueType(String values, UnaryOperator<String> normalizer) {
    static final String AUTO = "auto";
    static final String ALL = "all";
    static final String ON = "on";
    private static final String OFF = "off";
    private static final Pattern CLASS_NAME =
            Pattern.compile("(?:[A-Za-z_$][\\w$]{0,60}\\.){1,12}[A-Za-z_$][\\w$]{0,100}");
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(?:\\d{1,20}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][-+]?\\d{1,2})?");

    /** The constants of an enum: {@code first}, which is the default, and then the others in their order. */
    static <E extends Enum<E>> ValueType choice(E first) {
        return choice(first, first);
    }

    /** The constants of an enum in their order, except that the help names these two first and last. */
    static <E extends Enum<E>> ValueType choice(E first, E last) {
        return words(Stream.of(first.getDeclaringClass().getEnumConstants())
                .sorted(Comparator.comparingInt(constant -> constant == first ? -1 : constant == last ? 1 : 0))
                .map(ValueType::spell)
                .toArray(String[]::new));
    }

    private static ValueType words(String... choices) {
        return new ValueType(String.join(", ", choices), text -> {
            String lower = text.toLowerCase(Locale.ROOT);
            require(Arrays.asList(choices).contains(lower));
            return lower;
        });
    }

    static ValueType onOff() {
        return words(ON, OFF).orBoolean();
    }

    /** The built-in policies, of which {@code first} is the default, or a user's class. */
    static <E extends Enum<E>> ValueType policy(E first) {
        ValueType named = choice(first);
        return new ValueType(
                named.values + ", or a class name with its package",
                text -> CLASS_NAME.matcher(text).matches() ? text : named.normalizer.apply(text));
    }

    static ValueType size(String min, String max) {
        return new ValueType(min + " to " + max, text -> {
            long bytes = Sizes.parse(text);
            require(bytes >= Sizes.parse(min) && bytes <= Sizes.parse(max));
            return Sizes.format(bytes);
        });
    }

    static ValueType pageSize() {
        ValueType sizes = words("2k", "4k", "8k", "16k");
        return new ValueType(
                "2K, 4K, 8K, 16K",
                text -> sizes.normalizer.apply(Sizes.format(Sizes.parse(text))).toUpperCase(Locale.ROOT));
    }

    static ValueType whole(long min, long max) {
        return new ValueType("whole numbers from " + min + " to " + max, text -> {
            long value = Long.parseLong(text);
            require(value >= min && value <= max);
            return Long.toString(value);
        });
    }

    static ValueType number(double min, double max) {
        return new ValueType(spell(min) + " to " + spell(max), text -> {
            require(NUMBER.matcher(text).matches());
            double value = Double.parseDouble(text);
            require(value >= min && value <= max);
            return spell(value);
        });
    }

    /** A bare m is refused, since it would be taken for minutes where months are meant. */
    static ValueType retention() {
        return new ValueType("0, or a time up to 100y like 90d, 3mo or 1y", text -> {
            String spelled = text.toLowerCase(Locale.ROOT).replace(" ", "");
            double seconds = spelled.equals("0") ? 0 : Durations.parseSeconds(spelled);
            require(!spelled.endsWith("m") && seconds <= Durations.parseSeconds("100y"));
            return seconds == 0 ? "0" : spelled;
        });
    }

    static ValueType chip() {
        return new ValueType(String.join(", ", ChipFiles.NAMES) + ", or a short name for one of your own", text -> {
            String lower = text.toLowerCase(Locale.ROOT);
            require(lower.matches("[a-z0-9][a-z0-9._-]{0,31}"));
            return ChipFiles.NAMES.contains(lower.replace('_', '-')) ? lower.replace('_', '-') : lower;
        });
    }

    static ValueType grayMap() {
        return new ValueType(
                "the bits of each level from the lowest, LSB first, like \"111 011 001 ...\"; all differ, neighbours in one bit",
                text -> String.join(" ", GrayMap.parse(text).names()));
    }

    static ValueType weights() {
        ValueType weight = number(1e-12, 1e12);
        return new ValueType("7 or 15 positive numbers, with spaces between them", text -> {
            List<String> words = List.of(text.split("[\\s,]+", -1));
            require(words.size() == 7 || words.size() == 15);
            return words.stream().map(weight.normalizer).collect(Collectors.joining(" "));
        });
    }

    static ValueType ranges() {
        return new ValueType(
                "none, or up to 32 ranges like 0-1M+64M-65M", text -> ByteRange.formatAll(ByteRange.parseAll(text)));
    }

    static ValueType speed() {
        ValueType some = number(0.001, 1e6);
        return new ValueType(
                "0 for no limit, or " + some.values,
                text -> text.matches("0+(\\.0*)?") ? "0" : some.normalizer.apply(text));
    }

    /** TOML's words for on and off. */
    ValueType orBoolean() {
        return new ValueType(values, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> ON;
            case "false" -> OFF;
            default -> normalizer.apply(text);
        });
    }

    ValueType orAuto() {
        return or(AUTO);
    }

    ValueType or(String word) {
        return new ValueType(
                word + ", or " + values, text -> text.equalsIgnoreCase(word) ? word : normalizer.apply(text));
    }

    ValueType orShare() {
        ValueType percent = number(0, 25);
        return new ValueType(
                values + ", or up to 25% of the size",
                text -> text.endsWith("%")
                        ? percent.normalizer.apply(
                                        text.substring(0, text.length() - 1).strip()) + "%"
                        : normalizer.apply(text));
    }

    /** A constant as users type it and images store it: {@code cost-benefit} for {@code COST_BENEFIT}. */
    static String spell(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static String spell(double value) {
        BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
        return value != 0 && Math.abs(value) < 1e-5 ? exact.toString().toLowerCase(Locale.ROOT) : exact.toPlainString();
    }

    private static void require(boolean allowed) {
        if (!allowed) {
            throw new IllegalArgumentException();
        }
    }
}
