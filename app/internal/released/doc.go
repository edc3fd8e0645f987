// Package released holds the exported API of each release, and the test that no caller of one is broken.
package released
