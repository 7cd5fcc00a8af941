"""What does one plan show: who does what, how late, and why not with fewer workers?"""
