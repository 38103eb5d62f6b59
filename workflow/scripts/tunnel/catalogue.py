"""What this topic makes."""

from workflow.scripts.engine.entries import Topic

TOPIC = Topic("tunnel", 4, "Empty tunnels and rooms")
