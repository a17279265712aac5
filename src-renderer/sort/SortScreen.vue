<script setup lang="ts">
import DestinationCard from './DestinationCard.vue';
import GamesCard from './GamesCard.vue';
import KeptCard from './KeptCard.vue';
import MoreOptions from './options/MoreOptions.vue';
import PreviewPanel from './PreviewPanel.vue';
import ProfileBar from './ProfileBar.vue';
import SourcesCard from './SourcesCard.vue';
import WritingCard from './WritingCard.vue';
</script>

<template>
  <div class="screen">
    <header>
      <h1>Sort</h1>
      <ProfileBar />
    </header>
    <div class="plan-columns grow">
      <div class="scroll stack">
        <SourcesCard />
        <DestinationCard />
        <GamesCard />
        <KeptCard />
        <WritingCard />
        <MoreOptions />
      </div>
      <PreviewPanel />
    </div>
  </div>
</template>
