package dev.dreamdisk.tools.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a result's JSON. What is missing or of the wrong type is an {@link IllegalArgumentException} that names it.
 *
 * @param path the keys that lead to it, joined by dots
 */
record Node(String path, @Nullable Object value) {
    private static final int MAX_QUOTED_CHARS = 40;

    /** Follows keys that are joined by dots. */
    Node at(String keys) {
        Node node = this;
        for (String key : keys.split("\\.", -1)) {
            Node inner = node.child(key);
            if (!node.map().containsKey(key)) {
                throw new IllegalArgumentException(inner.path + " is missing");
            }
            node = inner;
        }
        return node;
    }

    /** Its value is null if the key is missing. */
    Node child(String key) {
        return new Node(path.isEmpty() ? key : path + "." + key, map().get(key));
    }

    Map<String, Node> children() {
        Map<String, Node> children = new LinkedHashMap<>();
        map().keySet().forEach(key -> children.put(key.toString(), child(key.toString())));
        return children;
    }

    <T> List<T> list(Function<Node, T> read) {
        if (!(value instanceof List<?> items)) {
            throw wrong("a list");
        }
        return IntStream.range(0, items.size())
                .mapToObj(index -> read.apply(new Node(path + "." + index, items.get(index))))
                .toList();
    }

    String text() {
        if (!(value instanceof String text)) {
            throw wrong("text");
        }
        return text;
    }

    boolean flag() {
        if (!(value instanceof Boolean flag)) {
            throw wrong("true or false");
        }
        return flag;
    }

    double number() {
        if (!(value instanceof Number number && number.doubleValue() >= 0 && Double.isFinite(number.doubleValue()))) {
            throw wrong("a number from 0 up");
        }
        return number.doubleValue();
    }

    /** NaN for null. */
    double numberIfAny() {
        return value == null ? Double.NaN : number();
    }

    /** A whole number from 1. */
    int count(int most) {
        double count = value instanceof Number number ? number.doubleValue() : 0;
        if (count < 1 || count > most || count != Math.rint(count)) {
            throw wrong("a whole number from 1 to " + most);
        }
        return (int) count;
    }

    /** Lists that are read side by side must be of one length. */
    <T> List<T> list(Function<Node, T> read, int size) {
        List<T> items = list(read);
        if (items.size() != size) {
            throw new IllegalArgumentException(path + " has " + items.size() + " items, not " + size);
        }
        return items;
    }

    IllegalArgumentException wrong(String expected) {
        String found = value instanceof Map<?, ?>
                ? "an object"
                : value instanceof List<?>
                        ? "a list"
                        : value instanceof String ? "\"" + value + "\"" : String.valueOf(value);
        return new IllegalArgumentException((path.isEmpty() ? "it" : path) + " is "
                + (found.length() > MAX_QUOTED_CHARS ? found.substring(0, MAX_QUOTED_CHARS) + "..." : found) + ", not "
                + expected);
    }

    private Map<?, ?> map() {
        if (!(value instanceof Map<?, ?> map)) {
            throw wrong("an object");
        }
        return map;
    }
}
