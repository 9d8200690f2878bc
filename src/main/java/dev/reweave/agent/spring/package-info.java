/** The front on Spring Boot and Tomcat, which adds Swagger UI and Actuator. */
@NullMarked
package dev.reweave.agent.spring;

import org.jspecify.annotations.NullMarked;
