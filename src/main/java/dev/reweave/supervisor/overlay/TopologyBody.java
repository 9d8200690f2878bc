package dev.reweave.supervisor.overlay;

import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Documents the body of a route that streams a topology. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@RequestBody(
    required = true,
    description =
        "A topology in any format, plain or gzipped. The content decides, not the media type.",
    content = {
      @Content(
          mediaType = "application/json",
          schema = @Schema(type = "object", implementation = Object.class),
          examples = {
            @ExampleObject(
                name = "Short form",
                value = "{\"edges\": [[\"ams\", \"fra\"], [\"fra\", \"waw\"]]}"),
            @ExampleObject(
                name = "Node-link",
                value =
                    """
                    {"directed": true, "nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}\
                    """)
          }),
      @Content(
          mediaType = "application/octet-stream",
          schema = @Schema(type = "string", format = "binary"))
    })
@interface TopologyBody {}
