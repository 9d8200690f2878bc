package dev.reweave.supervisor.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.NodeNames;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SequenceWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A step of a plan as the API and the {@code plan} command show it. */
@Schema(name = "Step")
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StepView(
    int index, Primitive type, String actor, String peer, @Nullable String subject) {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  /** Steps by name, numbered from the index of the first. */
  public static Stream<StepView> of(Steps steps, int firstIndex, NodeNames names) {
    return IntStream.range(0, steps.size())
        .mapToObj(
            at -> {
              Step<String> step = steps.get(at).map(names::name);
              return new StepView(
                  firstIndex + at, step.type(), step.actor(), step.peer(), step.subject());
            });
  }

  /** Writes one or more steps as NDJSON. */
  public static void writeLines(Stream<StepView> steps, OutputStream out) throws IOException {
    try (SequenceWriter lines =
        JSON.writerFor(StepView.class).withRootValueSeparator("\n").writeValues(out)) {
      steps.forEach(lines::write);
    }
    out.write('\n');
  }
}
