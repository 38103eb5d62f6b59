"""What this topic makes."""

from workflow.scripts.engine.entries import Topic

TOPIC = Topic("capacity", 4, "MIMO and relaying")
