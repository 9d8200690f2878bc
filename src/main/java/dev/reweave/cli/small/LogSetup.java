package dev.reweave.cli.small;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.reweave.host.SettingSource;
import dev.reweave.refusal.Refusal;
import java.time.Instant;
import org.slf4j.LoggerFactory;

/**
 * Logback's set-up in the small jar, where Spring Boot is not there to do it. A program that has
 * the jar on its class path can bring its own logback.xml.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
  @Override
  public ExecutionStatus configure(LoggerContext context) {
    if (LogSetup.class.getResource("/logback.xml") != null
        || System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    context.getLogger("ROOT").setLevel(Level.INFO);
    // A stranger could fill the log with Jetty's warnings.
    context.getLogger("org.eclipse.jetty").setLevel(Level.ERROR);
    attach(new ConsoleAppender<>(), context);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Follows logging.level.* and logging.file.name. The files take at most 60 MB together. */
  static void follow(SettingSource settings) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    settings
        .below("logging.level")
        .forEach(
            (name, level) -> context.getLogger(name).setLevel(Level.toLevel(level, Level.INFO)));
    String name = settings.text("logging.file.name", "");
    if (!name.isEmpty()) {
      RollingFileAppender<ILoggingEvent> file = new RollingFileAppender<>();
      file.setContext(context);
      file.setFile(name);
      FixedWindowRollingPolicy older = new FixedWindowRollingPolicy();
      older.setContext(context);
      older.setParent(file);
      older.setFileNamePattern(name.replaceAll("[%()]", "\\\\$0") + ".%i");
      older.setMaxIndex(5);
      older.start();
      SizeBasedTriggeringPolicy<ILoggingEvent> full = new SizeBasedTriggeringPolicy<>();
      full.setContext(context);
      full.start();
      file.setRollingPolicy(older);
      file.setTriggeringPolicy(full);
      attach(file, context);
      if (!file.isStarted()) {
        throw Refusal.invalid("The log " + name + " cannot be written. Check logging.file.name.");
      }
    }
  }

  private static void attach(OutputStreamAppender<ILoggingEvent> appender, LoggerContext context) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setCharset(UTF_8);
    // Logback's patterns load a hundred classes.
    encoder.setLayout(
        new LayoutBase<>() {
          @Override
          public String doLayout(ILoggingEvent event) {
            return Instant.ofEpochMilli(event.getTimeStamp())
                + " "
                + event.getLevel()
                + " "
                + event.getFormattedMessage()
                + "\n"
                + (event.getThrowableProxy() == null
                    ? ""
                    : ThrowableProxyUtil.asString(event.getThrowableProxy()));
          }
        });
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.start();
    context.getLogger("ROOT").addAppender(appender);
  }
}
