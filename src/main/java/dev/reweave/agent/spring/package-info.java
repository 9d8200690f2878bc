/** Internal: the node's routes, health and metrics under Spring Boot and Tomcat. */
@NullMarked
package dev.reweave.agent.spring;

import org.jspecify.annotations.NullMarked;
