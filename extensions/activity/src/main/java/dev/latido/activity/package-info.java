/** Steps, activity and falls from an accelerometer. It uses the stable extension API alone. */
package dev.latido.activity;
