"""What this topic makes."""

from workflow.scripts.engine.entries import Topic

TOPIC = Topic("traffic", 4, "Road tunnels with traffic")
