/** Accepts requests for plans, and pauses, resumes and cancels plans. It knows no HTTP. */
@NullMarked
package dev.reweave.supervisor.plan.service;

import org.jspecify.annotations.NullMarked;
