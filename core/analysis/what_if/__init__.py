"""What if the plant were different, or had one worker fewer?"""
