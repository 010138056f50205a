package dev.dreamdisk.tools.origin;

import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.trace.load.Input;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a command was asked to do: {@code dreamdisk COMMAND OPTIONS -- ARGUMENTS} does it again.
 *
 * @param options all that decide the results, and none that only chooses an output
 */
public record Origin(String command, List<String> options, List<String> arguments, List<Input> inputs) {
    /** The {@code run} object of a command that is not a sweep. */
    public Json json() {
        return json(Map.of(), 1, 1, null);
    }

    /** The {@code run} object of one run of a sweep. Runs count from 1, and {@code swept} tells it from the others. */
    public Json json(Map<String, String> swept, int number, int runs, @Nullable Shard shard) {
        boolean usesClasses = inputs.stream().anyMatch(input -> input.role() == Input.Purpose.POLICY);
        Json json = new Json()
                .put(
                        "version",
                        Objects.requireNonNullElse(Origin.class.getPackage().getImplementationVersion(), "unreleased"))
                .put("java", System.getProperty("java.version"))
                .put("command", command)
                .put("options", options)
                .put("arguments", arguments)
                .put("classpath", usesClasses ? System.getenv("DREAMDISK_CLASSPATH") : null)
                .put("inputs", inputs.stream().map(Input::json).toList());
        json.child("sweep")
                .put("number", number)
                .put("runs", runs)
                .put("keys", List.copyOf(swept.keySet()))
                .put("values", List.copyOf(swept.values()));
        return json.put("shard", shard == null ? null : shard.toString());
    }
}
